#!/usr/bin/env bash
# Checks, with each node in a network namespace of its own, the bytes on each link and that transfers survive a cut.
set -euo pipefail
cd "$(dirname "$0")/../.."
examples=$PWD/examples
# shellcheck source=.ci/topology.sh
. .ci/topology.sh

size=30000000
for network in butterfly example3; do
    step "Each link of $network carries the size divided by the rate"
    set_up "$examples/$network.dot"
    start $size
    finish
    share=$((size / $(jq .rate plan.json)))
    for i in "${!tails[@]}"; do
        carried=$(payload "$i")
        echo "${tails[i]} -> ${heads[i]}: $carried bytes, for a share of $share"
        ((carried >= share && carried * 100 <= share * 103)) || fail "that is not within 3%"
    done
done

step "A transfer survives a cut of five seconds"
set_up "$examples/butterfly.dot" 40mbit
start $size
await_payload c 1000000
cut_link "$link"
sleep 5
(($(payload "$link") < size / 2)) || fail "the cut missed the transfer"
mend_link "$link"
finish

step "With a spare, a transfer outlives a cut that is never restored, and the link is named"
echo 'digraph { s -> {a b c} -> t }' >paths.dot
set_up paths.dot 40mbit --spare 1
start $((2 * size))
await_payload a 1000000
cut_link "$link"
[ ! -e t.out ] || fail "the cut missed the transfer"
finish
jq -e --arg name "from 'a' to 't'" '.lostLinks | length == 1 and (.[0] | contains($name))' t.report >/dev/null ||
    fail "the sink reported $(cat t.report)"

step "With a spare, a transfer completes over links of 100 kbit/s"
set_up paths.dot 100kbit --spare 1
timeout=20 start 500000
finish

step "A sink whose own name means 127.0.1.1 to itself, as on Debian, is reached by that name"
echo 'digraph { s -> t }' >pair.dot
set_up pair.dot
echo 'digraph { s -> t; t [address="sink.test:7000"] }' | "$bxor" plan - --out plan.json --force >/dev/null
echo '127.0.1.1 sink.test' >t.hosts
echo '10.77.0.2 sink.test' >s.hosts
by_name() { BXOR_OPTS=-Djdk.net.hosts.file=$1.hosts inside "$1" timeout 60 "$bxor" node plan.json "$@" --secret secret; }
by_name t --out named.out >/dev/null 2>t.err &
by_name s plan.json
wait $!
cmp plan.json named.out
grep -q "means 127.0.1.1 here" t.err || fail "$(cat t.err)"
