# shellcheck shell=bash
# Runs each node of a plan in a network namespace of its own, with a veth pair for each link.
# Source it from the project's root. It moves to a scratch folder, or ends the script if namespaces are not allowed.

# shellcheck source=.ci/lib.sh
. .ci/lib.sh
bxor=$PWD/bxor
prefix=bxor$$

first_namespace "$prefix"
make_scratch
cd "$scratch" || exit
"$bxor" secret secret >/dev/null

tear_down() {
    for space in $(ip netns list | grep -oE "^$prefix(-\w+)?\b"); do
        ip netns pids "$space" | xargs -r kill
        ip netns delete "$space"
    done
}
trap 'tear_down; rm -rf "$scratch"' EXIT

inside() { ip netns exec "$prefix-$1" "${@:2}"; }

# set_up FILE [RATE [PLAN_OPTION...]] builds a network, and sets tails, heads and nodes.
# A link is shaped to its own speed if the file gives one, and else to RATE if that is not empty.
set_up() {
    tear_down
    "$bxor" plan "$1" --json >shape.json
    mapfile -t tails < <(jq -r '.network.links[].from' shape.json)
    mapfile -t heads < <(jq -r '.network.links[].to' shape.json)
    mapfile -t speeds < <(jq -r '.network.links[].speed // ""' shape.json)
    mapfile -t nodes < <(jq -r '.network.nodes[].name' shape.json)
    for node in "${nodes[@]}"; do
        ip netns add "$prefix-$node"
        ip -n "$prefix-$node" link set lo up
    done
    echo "digraph {" >network.dot
    for i in "${!tails[@]}"; do
        local tail=${tails[i]} head=${heads[i]} speed=${speeds[i]:+${speeds[i]}bit}
        local rate=${speed:-${2:-}}
        ip -n "$prefix-$tail" link add "out$i" type veth peer name "in$i" netns "$prefix-$head"
        ip -n "$prefix-$tail" address add "10.77.$i.1/24" dev "out$i"
        ip -n "$prefix-$head" address add "10.77.$i.2/24" dev "in$i"
        ip -n "$prefix-$tail" link set "out$i" up
        ip -n "$prefix-$head" link set "in$i" up
        [ -z "$rate" ] || inside "$tail" tc qdisc add dev "out$i" root tbf rate "$rate" burst 64kb latency 100ms
        inside "$head" nft -f - <<NFT
table ip link$i { chain arriving { type filter hook input priority 0; iifname in$i ip protocol tcp counter; }; }
NFT
        echo "$tail -> $head [local=\"10.77.$i.1\" remote=\"10.77.$i.2:7000\" ${speed:+capacity=\"$speed/s\"}]" >>network.dot
    done
    echo "}" >>network.dot
    "$bxor" plan network.dot --out plan.json --force "${@:3}" >/dev/null
}

# Starts every node, to send $1 bytes. Sets pids.
start() {
    head -c "$1" "$jdk/lib/modules" >file
    rm -f ./*.out ./*.report
    pids=()
    for node in "${nodes[@]}"; do
        case $node in s) more=(file) ;; t*) more=(--out "$node.out") ;; *) more=() ;; esac
        inside "$node" timeout 150 "$bxor" node plan.json "$node" --secret secret --timeout "${timeout:-60}" --json "${more[@]}" \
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

# Sets link to the number of the first link out of node $1, and waits until that has carried $2 bytes.
await_payload() {
    for link in "${!tails[@]}"; do [ "${tails[link]}" = "$1" ] && break; done
    for _ in $(seq 600); do
        (($(payload "$link") > $2)) && return
        sleep 0.1
    done
    fail "the link out of $1 never carried $2 bytes"
}

# Link $1 drops all that is sent over it, as a cut cable does, and its count stops.
cut_link() { inside "${heads[$1]}" nft insert rule ip "link$1" arriving iifname "in$1" drop; }

mend_link() { inside "${heads[$1]}" nft delete table ip "link$1"; }
