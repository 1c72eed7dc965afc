#!/usr/bin/env bash
# Runs this tree against each release, or the one that is named, in both directions.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
if [ $# = 0 ]; then
    xargs -n 1 .ci/steps/compatibility.sh <.ci/releases
    exit
fi
step "The release ${1:0:7}"
build_release "$1"
# The first release has only version 1 of plans and of the wire protocol.
is_first=false
[ "$1" != "$(head -n 1 .ci/releases)" ] || is_first=true
make_scratch
# These commands end before C2 would pay.
export BXOR_OPTS=-XX:TieredStopAtLevel=1
root=$PWD

step "Packets of version 1 pass between this tree and the release"
packets() {
    "$jdk/bin/java" --enable-native-access=ALL-UNNAMED -cp "$1/java/core/target/classes:$root/java/core/target/test-classes" \
        "org.bxor.packet.$2" "${@:3}"
}
packets "$root" PacketPipe write | packets "$release" PacketPipe read
packets "$release" PacketPipe write | packets "$root" PacketPipe read
if [ ! -d "$release/java/core/src/test/resources/golden/v3" ]; then packets "$release" CompactPipe java/core/src/test/resources/golden/v3/*; fi
if ! $is_first; then
    step "The release reads interleaved and shrunk messages"
    for paths in 1 3; do
        for mode in PLAIN AES_256_GCM; do packets "$root" SettingsPipe $paths $mode | packets "$release" PacketPipe read; done
    done
fi

step "The release's shares join here and are repaired byte for byte, and ours join there"
cd "$scratch"
head -c 3000000 "$jdk/lib/modules" >file
for mode in --plain --cipher=aes-256-gcm --cipher=chacha20-poly1305; do
    rm -rf old kept new
    "$release/bxor" split file --shares 14 --need 10 --out old $mode >/dev/null 2>&1
    cp -r old kept
    rm old/file.[12]of14.bxor
    truncate -s 100000 old/file.14of14.bxor
    "$root/bxor" join old --out - 2>/dev/null | cmp - file
    "$root/bxor" repair old --force >/dev/null 2>&1
    diff -r old kept
    "$root/bxor" split file --shares 14 --need 10 --out new $mode >/dev/null 2>&1
    "$release/bxor" verify new >/dev/null
    "$release/bxor" join new --out - | cmp - file
done

step "The release plans the examples as we do, reads those plans, and refuses the ones that it would misread"
for network in "$root"/examples/{butterfly,example1,example2,example3}.dot; do
    "$release/bxor" plan "$network" --out old.json --force >/dev/null
    "$root/bxor" plan "$network" --out new.json --force >/dev/null
    cmp <(jq -S 'del(.unit, .spare)' old.json) <(jq -S 'del(.unit, .spare)' new.json)
    "$root/bxor" plan old.json >/dev/null
    "$release/bxor" plan new.json >/dev/null
done
for spare in 0 1; do
    "$root/bxor" plan "$root/examples/backbone.dot" --source Paris --sinks Milan --spare $spare --out new.json --force >/dev/null
    if $is_first; then
        if "$release/bxor" plan new.json >/dev/null 2>err; then fail "the release took a plan of version 2"; fi
        grep -q 'needs a newer bxor' err
    else
        "$release/bxor" plan new.json >/dev/null
    fi
done

step "Nodes of the release and of this tree complete a transfer in both directions"
"$root/bxor" secret secret >/dev/null
# Below the range from which the system hands out ports.
port=$((20000 + $$ % 10000))
echo "digraph { s -> r -> t; r [address=\"127.0.0.1:$port\"]; t [address=\"127.0.0.1:$((port + 1))\"] }" >chain.dot
"$release/bxor" plan chain.dot --out chain.json >/dev/null
node() { timeout 120 "$1/bxor" node chain.json "$2" --secret secret "${@:3}" >/dev/null 2>"$2.err"; }
# The source and the sink run from tree $1, and the relay from tree $2.
transfer() {
    node "$1" t --out received --force &
    local sink=$!
    node "$2" r &
    local relay=$!
    node "$1" s file
    wait $relay
    wait $sink
    cmp file received
    rm received
}
warnings() { cat s.err r.err t.err | { grep -c 'not authenticated' || true; }; }
expected=0
if $is_first; then expected=2; fi
transfer "$root" "$release"
[ "$(warnings)" = $expected ] || fail "$(cat ./?.err)"
transfer "$release" "$root"
[ "$(warnings)" = $expected ] || fail "$(cat ./?.err)"
if ! $is_first; then
    echo "digraph { s -> r -> t; s -> r -> t; $(grep -o 'r \[address.*\]' chain.dot) }" >twice.dot
    "$release/bxor" plan twice.dot --spare 1 --out chain.json --force >/dev/null
    transfer "$root" "$release"
    transfer "$release" "$root"
fi

step "A program that was compiled against the release runs on this tree"
"$jdk/bin/javac" -d program -cp "$release/java/core/target/classes" "$release/.ci/consumer/src/main/java/consumer/Main.java"
[ "$("$jdk/bin/java" --enable-native-access=ALL-UNNAMED -cp "program:$root/java/core/target/classes" consumer.Main)" = "NATIVE SCALAR" ]
