#!/usr/bin/env bash
# Runs this tree against the last release, in both directions. Run `mvn verify` first.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
build_release
make_scratch
root=$PWD

step "Packets of version 1 pass between this tree and the release"
packets() {
    "$jdk/bin/java" --enable-native-access=ALL-UNNAMED -cp "$1/java/core/target/classes:$root/java/core/target/test-classes" \
        org.bxor.packet.PacketPipe "$2"
}
packets "$root" write | packets "$release" read
packets "$release" write | packets "$root" read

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
    cmp <(jq -S . old.json) <(jq -S 'del(.unit, .spare)' new.json)
    "$root/bxor" plan old.json >/dev/null
    "$release/bxor" plan new.json >/dev/null
done
for spare in 0 1; do
    "$root/bxor" plan "$root/examples/backbone.dot" --source Paris --sinks Milan --spare $spare --out new.json --force >/dev/null
    if "$release/bxor" plan new.json >/dev/null 2>err; then fail "the release took a plan of version 2"; fi
    grep -q 'needs a newer bxor' err
done

step "Nodes of the release and of this tree complete a transfer in both directions, with a warning"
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
transfer "$root" "$release"
grep -q 'not authenticated' s.err
grep -q 'not authenticated' t.err
transfer "$release" "$root"
[ "$(grep -c 'not authenticated' r.err)" = 2 ]
