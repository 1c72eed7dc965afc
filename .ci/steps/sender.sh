#!/usr/bin/env bash
# Runs the C sender on the host and on an emulated Cortex-M0, and decodes its packets on Java 17.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
make_scratch
java17=$(jdk_of 17)/bin/java
sender=native/sender
warnings=(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)

table() { "$java17" -jar java/cli/target/bxor-cli-*[0-9].jar code --emit sender "${@:2}" >"$scratch/$1.h"; }
table one_path --paths 1 --packets 4
table two_paths --paths 2
table three_paths --paths 3 --packets 12
decode() { "$java17" -cp java/core/target/classes:java/core/target/test-classes org.bxor.packet.SenderPipe "$1"; }

step "On the host, under ASan and UBSan"
cc -std=c99 -g -O1 "${warnings[@]}" -fsanitize=address,undefined -fno-sanitize-recover=all -DWITH_AES "-I$scratch" \
    $sender/bxor_sender.c $sender/test/{messages,host}.c -lmbedcrypto -o "$scratch/host"
"$scratch/host" | decode 180

step "On a Cortex-M0"
# Debian's library is for the host, so the cipher is compiled from Debian's source of it.
mbedtls=$cache/mbedtls
if [ ! -d "$mbedtls" ]; then
    mkdir -p "$scratch"/apt/{lists/partial,tree} "$cache"
    # shellcheck disable=SC2016 # The variables are apt's.
    apt-get indextargets --format 'deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(REPO_URI) $(RELEASE) main' 'Label: Debian' |
        awk 'NR == 1' >"$scratch/apt/sources.list"
    options=(-qq -o Dir::Etc::SourceParts=- -o "Dir::Etc::SourceList=$scratch/apt/sources.list" -o "Dir::State::Lists=$scratch/apt/lists"
        -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= -o APT::Sandbox::User="$(id -un)")
    (cd "$scratch/apt" && apt-get "${options[@]}" update && apt-get "${options[@]}" source --download-only mbedtls) >/dev/null
    tar -xf "$scratch"/apt/mbedtls_*.orig.tar.*[zb2] -C "$scratch/apt/tree" --strip-components 1
    mv "$scratch/apt/tree" "$mbedtls"
fi
m0=(arm-none-eabi-gcc -std=c99 -Os -mcpu=cortex-m0 -mthumb -ffreestanding)
"${m0[@]}" "${warnings[@]}" -fcallgraph-info=su -c $sender/bxor_sender.c -o "$scratch/sender.o"
[ -z "$(arm-none-eabi-nm -u "$scratch/sender.o")" ] || fail "the sender calls $(arm-none-eabi-nm -u "$scratch/sender.o")"
printf '#define MBEDTLS_%s_C\n' CHACHA20 POLY1305 CHACHAPOLY >"$scratch/only_chacha.h"
# Builds the firmware that runs the function $1, and runs it with the remaining arguments.
on_m0() {
    "${m0[@]}" -nostdlib -ffunction-sections -Wl,--gc-sections -T $sender/test/cortex_m.ld "-DENTRY=$1" '-DMBEDTLS_CONFIG_FILE="only_chacha.h"' \
        "-I$scratch" "-I$mbedtls/include" -idirafter /usr/include/newlib "$scratch/sender.o" $sender/test/{messages,cortex_m}.c \
        "$mbedtls"/library/{chacha20,poly1305,chachapoly,platform_util}.c -lgcc -o "$scratch/firmware"
    timeout 120 qemu-system-arm -M microbit -display none -serial none -monitor none -chardev stdio,id=out \
        -semihosting-config enable=on,chardev=out -kernel "$scratch/firmware" "${@:2}" </dev/null
}
on_m0 send_all | decode 120

step "Its size"
one_by_one=(-singlestep)
if qemu-system-arm -help | grep one-insn-per-tb >/dev/null; then one_by_one=(-accel "tcg,one-insn-per-tb=on"); fi
on_m0 send_one_reading "${one_by_one[@]}" -d exec,nochain -D "$scratch/trace"
arm-none-eabi-nm "$scratch/sender.o" | awk '$2 ~ /[tT]/ { print $3 }' >"$scratch/functions"
instructions=$(awk 'NR == FNR { ours[$1]; next } $NF in ours { count++ } END { print count }' "$scratch/functions" "$scratch/trace")
code=$(arm-none-eabi-size "$scratch/sender.o" | awk 'NR == 2 { print $4 }')
# The deepest chain of calls, by the compiler's own graph.
stack=$(awk -F '"' '
    function depth(name,  most, i, below) {
        for (i = 1; i <= edges; i++) if (from[i] == name && (below = depth(to[i])) > most) most = below
        return frame[name] + most
    }
    /^node/ && match($4, /[0-9]+ bytes/) { frame[$2] = substr($4, RSTART) + 0 }
    /^edge/ { from[++edges] = $2; to[edges] = $4 }
    END { print depth("bxor_send") }' "$scratch/sender.ci")
echo "$code bytes of code, $stack bytes of stack, and $instructions instructions for a plain reading of 20 bytes"
((code <= 2048 && stack > 0 && stack <= 256 && instructions > 0)) || fail "the manual promises 2 KiB of code and 256 bytes of stack"

step "The example sensors reach the example gateway"
cp "$scratch/two_paths.h" "$scratch/code.h"
cc "${warnings[@]}" "-I$scratch" -I$sender examples/sensor.c $sender/bxor_sender.c -lmbedcrypto -o "$scratch/sensor"
mkdir "$scratch/keys"
for stream in {1..20}; do head -c 32 /dev/urandom >"$scratch/keys/$stream.key"; done
port=$((20000 + $$ % 10000))
"$java17" -cp "java/cli/target/*" examples/Gateway.java $port "$scratch/keys" 5 >"$scratch/heard" &
gateway=$!
until grep -q listening "$scratch/heard"; do kill -0 $gateway && sleep 0.1 || exit 1; done
for stream in {1..20}; do "$scratch/sensor" $port "$stream" "$scratch/keys/$stream.key"; done
# One restarts, and one has another's key.
"$scratch/sensor" $port 1 "$scratch/keys/1.key"
"$scratch/sensor" $port 2 "$scratch/keys/3.key"
wait $gateway
[ "$(grep -c '^sensor .*: temperature' "$scratch/heard")" = 105 ] || fail "$(cat "$scratch/heard")"
