#!/usr/bin/env bash
# Runs the command under odd locales, JVM flags, signals and disks, and on large input.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
make_scratch

bxor=$PWD/bxor
cd "$scratch"

step "The JDK's modules file comes back with each kernel, and no JVM warning"
for kernel in native vector scalar; do
    "$bxor" split "$jdk/lib/modules" --kernel $kernel --out shares --force 2>err >/dev/null
    "$bxor" join shares --kernel $kernel --out - 2>>err | cmp - "$jdk/lib/modules"
    if grep -v '^bxor: ' err; then fail "the JVM printed something"; fi
done

step "A name that is not ASCII works under a locale that is not installed"
name=$(printf 'caf\303\251')
echo content >"$name"
for locale in LANG=en_NZ.UTF-8 LC_CTYPE=UTF-8 "LANG=C.UTF-8 LC_TIME=xx_YY"; do
    # shellcheck disable=SC2086 # The last is two words.
    env -u LC_ALL -u LC_CTYPE $locale "$bxor" split "$name" --force >/dev/null
done
[ -f "$name.1of3.bxor" ] || fail "the shares have another name"

step "The host's JVM flags win, and nothing that the JVM prints reaches stdout"
for variable in JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS BXOR_OPTS; do
    env "$variable=-XX:+UseG1GC -XX:+UsePerfData -Xmn64m -Xlog:gc -XX:+PrintFlagsFinal" \
        "$bxor" join "$name".?of3.bxor --out - 2>err | cmp - "$name"
    for wanted in 'Using G1' 'UsePerfData *= true' 'MaxNewSize *= 67108864'; do
        grep -q "$wanted" err || fail "$variable did not give $wanted"
    done
done
echo -XX:+UseParallelGC >flags
JDK_JAVA_OPTIONS=@flags "$bxor" join "$name".?of3.bxor --out /dev/stdout 2>/dev/null | cmp - "$name"
{ echo first && "$bxor" join "$name".?of3.bxor --out /dev/stdout --force && echo last; } >appended
[ "$(cat appended)" = "$(printf 'first\ncontent\nlast')" ] || fail "$(cat appended)"
"$bxor" join "$name".?of3.bxor --out - 2>&- | cmp - "$name"
if "$bxor" join "$name".?of3.bxor --out - >&- 2>err; then fail "a closed stdout went unnoticed"; fi

step "New folders are synced into their parents, and a failure to sync is an error"
require_tools strace pkill
if strace -o /dev/null true 2>/dev/null; then
    strace -f -y -e trace=fsync -o syncs "$bxor" split "$name" --out new/deep >/dev/null
    for synced in "$PWD" "$PWD/new" "$PWD/new/deep"; do grep -qF "<$synced>" syncs || fail "$synced was not synced"; done
    failing() { strace -f -o /dev/null -P "$PWD/new" -e inject=fsync:error="$1" "$bxor" split "$name" --out new --force; }
    failing EINVAL >/dev/null || fail "a folder that cannot be synced at all is no error"
    if failing EIO >/dev/null 2>err; then fail "an error of the disk went unnoticed"; fi
    grep -q 'cannot be synced' err || fail "$(cat err)"

    step "After a kill between two renames, join says how to get a whole version"
    "$bxor" split "$name" --out killed >/dev/null 2>&1
    strace -f -o /dev/null -e inject=/rename.*:signal=KILL:when=2 "$bxor" split "$name" --out killed --force 2>/dev/null || true
    if "$bxor" join killed --out - 2>err; then fail "the kill missed the renames"; fi
    eval "\"\$bxor\" $(sed -n 's/.*run: bxor //p' err | head -n 1) --out -" | cmp - "$name"

    step "A split that meets another in its renames says so, waits, and replaces it whole"
    echo newer >newer
    "$bxor" split "$name" --name db --out both >/dev/null 2>&1
    slowly() { strace -f -o /dev/null -e "inject=/$1.*:delay_enter=$2" "$bxor" "${@:3}"; }
    await() {
        for _ in $(seq 300); do
            if compgen -G "$1" >/dev/null; then return; fi
            sleep 0.1
        done
        fail "$1 never came"
    }
    slowly rename 2s split "$name" --name db --out both --force >/dev/null 2>&1 &
    await 'both/.bxor-*.lock'
    "$bxor" split newer --name db --out both --force >/dev/null 2>err
    wait $!
    grep -q 'waiting for another writer' err || fail "$(cat err)"
    "$bxor" join both --out - | cmp - newer
    [ "$(find both -type f | wc -l)" = 3 ] || fail "$(ls -A both)"

    step "Where the disk refuses locks, the earlier split is set aside"
    lock=$PWD/both/.bxor-$(printf db.1of3.bxor | sha256sum | cut -c -16).lock
    strace -f -o /dev/null -P "$lock" -e inject=fcntl:error=ENOLCK "$bxor" split "$name" --name db --out both --force >/dev/null 2>err
    [ "$(find both -type f | wc -l)" = 6 ] || fail "$(ls -A both) $(cat err)"
    "$bxor" join both --out - | cmp - "$name"

    step "Where deleting is slow, a signal leaves no hidden file, and a status that is true"
    terminate() { pkill -TERM -f "^$jdk/bin/java .* --name $1 "; }
    mkfifo idle
    slowly unlink 2s split idle --name stopped --out stopped >/dev/null 2>err &
    exec 7>idle
    await 'stopped/.bxor-*.partial'
    terminate stopped
    status=0 && wait $! || status=$?
    exec 7>&-
    [ "$status $(ls -A stopped)" = "143 " ] || fail "$status $(ls -A stopped) $(cat err)"
    slowly unlink 1s split newer --name late --out late >/dev/null 2>err &
    await late/late.1of3.bxor
    terminate late
    wait $! || fail "a split that had renamed its shares did not finish: $(cat err)"
    [ "$(find late -type f | wc -l)" = 3 ] || fail "$(ls -A late)"
else
    skip "the checks of fsync, kills and slow disks, since tracing is not allowed here"
fi

step "5 GiB from a pipe in a 64 MiB heap"
stream() { for i in $(seq 80); do echo "$i" && head -c 64M "$jdk/lib/modules"; done; }
export BXOR_OPTS=-Xmx64m
stream | "$bxor" split - --out large >/dev/null
"$bxor" join large --out - | cmp - <(stream)
