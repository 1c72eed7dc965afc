#!/usr/bin/env bash
# Runs each node in a network namespace of its own, with a veth pair for each link.
#   .ci/namespaces.sh          checks the bytes on each link, and that a transfer survives a cut
#   .ci/namespaces.sh speeds   prints each network's slowest sink in bytes a second, with all links shaped alike
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
bxor=$PWD/bxor
examples=$PWD/examples
prefix=bxor$$

if ! ip netns add "$prefix" 2>/dev/null; then
    echo "Skipped: network namespaces are not allowed here." >&2
    exit 0
fi
make_scratch
cd "$scratch"
"$bxor" secret secret >/dev/null

tear_down() {
    for space in $(ip netns list | grep -oE "^$prefix(-\w+)?\b"); do
        ip netns pids "$space" | xargs -r kill
        ip netns delete "$space"
    done
}
trap 'tear_down; rm -rf "$scratch"' EXIT

inside() { ip netns exec "$prefix-$1" "${@:2}"; }

# Builds the network in file $1, shaped to rate $2 if that is given. Sets tails, heads and nodes.
set_up() {
    tear_down
    "$bxor" plan "$1" --json >shape.json
    mapfile -t tails < <(jq -r '.network.links[].from' shape.json)
    mapfile -t heads < <(jq -r '.network.links[].to' shape.json)
    mapfile -t nodes < <(jq -r '.network.nodes[].name' shape.json)
    for node in "${nodes[@]}"; do
        ip netns add "$prefix-$node"
        ip -n "$prefix-$node" link set lo up
    done
    echo "digraph {" >network.dot
    for i in "${!tails[@]}"; do
        local tail=${tails[i]} head=${heads[i]}
        ip -n "$prefix-$tail" link add "out$i" type veth peer name "in$i" netns "$prefix-$head"
        ip -n "$prefix-$tail" address add "10.77.$i.1/24" dev "out$i"
        ip -n "$prefix-$head" address add "10.77.$i.2/24" dev "in$i"
        ip -n "$prefix-$tail" link set "out$i" up
        ip -n "$prefix-$head" link set "in$i" up
        [ -z "${2:-}" ] || inside "$tail" tc qdisc add dev "out$i" root tbf rate "$2" burst 64kb latency 100ms
        inside "$head" nft -f - <<NFT
table ip link$i { chain arriving { type filter hook input priority 0; iifname in$i ip protocol tcp counter; }; }
NFT
        echo "$tail -> $head [local=\"10.77.$i.1\" remote=\"10.77.$i.2:7000\"]" >>network.dot
    done
    echo "}" >>network.dot
    "$bxor" plan network.dot --out plan.json --force >/dev/null
}

# Starts every node, to send $1 bytes. Sets pids.
start() {
    head -c "$1" "$jdk/lib/modules" >file
    rm -f ./*.out ./*.report
    pids=()
    for node in "${nodes[@]}"; do
        case $node in s) more=(file) ;; t*) more=(--out "$node.out") ;; *) more=() ;; esac
        inside "$node" timeout 150 "$bxor" node plan.json "$node" --secret secret --timeout 60 --json "${more[@]}" \
            >"$node.report" &
        pids+=($!)
    done
}

finish() {
    for pid in "${pids[@]}"; do wait "$pid" || fail "a node failed"; done
    for node in "${nodes[@]}"; do
        if [[ $node == t* ]]; then cmp file "$node.out"; fi
    done
}

# The TCP payload that link $1 has carried. Its IP and TCP headers, with timestamps, are 52 bytes.
payload() {
    inside "${heads[$1]}" nft list table ip "link$1" |
        awk '/counter/ { for (i = 1; i < NF; i++) if ($i == "packets") print $(i + 3) - 52 * $(i + 1) }'
}

if [ "${1:-}" = speeds ]; then
    echo "digraph { s -> t }" >link.dot
    for run in "link.dot 1" "$examples/butterfly.dot 2" "$examples/example3.dot 3"; do
        set_up "${run% *}" 40mbit
        start $((${run##* } * 40000000))
        finish
        jq -s 'map(.bytesPerSecond) | min' t*.report
    done
    exit
fi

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
for cut in "${!tails[@]}"; do [ "${tails[cut]}" = c ] && break; done
for _ in $(seq 600); do
    (($(payload "$cut") > 1000000)) && break
    sleep 0.1
done
inside d nft insert rule ip "link$cut" arriving iifname "in$cut" drop
sleep 5
before=$(payload "$cut")
((before > 1000000 && before < size / 2)) || fail "the cut missed the transfer, at $before bytes"
inside d nft delete table ip "link$cut"
finish
