#!/usr/bin/env bash
# Sends packets over real UDP between two network namespaces, first on links that lose 5% and then on slow ones, and cuts a path half way.
# Then it sends to closed ports, and through a router that wants smaller packets.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
from=bxor$$-from
to=bxor$$-to
beyond=bxor$$-beyond

first_namespace "$from"
make_scratch
trap 'ip netns delete "$from"; ip netns delete "$to"; ip netns delete "$beyond"; rm -rf "$scratch"' EXIT
ip netns add "$to"
ip netns add "$beyond"
ip -n "$from" link set lo up
ip -n "$to" link set lo up
ip -n "$beyond" link set lo up
for path in 0 1 2 3; do
    ip -n "$from" link add "out$path" type veth peer name "in$path" netns "$to"
    ip -n "$from" address add "10.78.$path.1/24" dev "out$path"
    ip -n "$to" address add "10.78.$path.2/24" dev "in$path"
    ip -n "$from" link set "out$path" up
    ip -n "$to" link set "in$path" up
done
ip netns exec "$to" nft -f - <<NFT
table ip lossy { chain arriving { type filter hook input priority 0; udp dport 7000 numgen random mod 100 < 5 drop; }; }
NFT

classes=java/datagram/target/test-classes:java/cli/target/'*'
trial() {
    ip netns exec "$1" timeout 120 "$jdk/bin/java" --enable-native-access=ALL-UNNAMED -XX:+UseSerialGC \
        -Dslf4j.internal.verbosity=ERROR -cp "$classes" "org.bxor.transport.datagram.$2" "${@:3}"
}
send() {
    for _ in $(seq 300); do
        grep -qs ready "$scratch/counts" && break
        sleep 0.1
    done
    trial "$from" "$1" send "${@:2}"
    sleep 1
}
# Runs both ends of the trial $1. The other arguments are the command that cuts a path.
both_ends() {
    local status=0
    : >"$scratch/counts"
    send "$@" | trial "$to" "$1" receive >"$scratch/counts" || status=$?
    grep lost "$scratch/counts"
    return $status
}
both_ends DatagramTrial ip link set out1 down

ip -n "$from" link set out1 up
ip netns exec "$to" nft flush chain ip lossy arriving
for path in 0 1 2 3; do
    ip netns exec "$from" tc qdisc add dev "out$path" root tbf rate 40mbit burst 32kb latency 20ms
done
both_ends PacedTrial ip netns exec "$to" nft add rule ip lossy arriving iif in0 drop

ip netns exec "$to" nft flush chain ip lossy arriving
both_ends RefusalTrial

ip -n "$to" link add narrow mtu 1000 type veth peer name narrow mtu 1000 netns "$beyond"
ip -n "$to" address add 10.78.9.1/24 dev narrow
ip -n "$beyond" address add 10.78.9.2/24 dev narrow
ip -n "$to" link set narrow up
ip -n "$beyond" link set narrow up
ip -n "$beyond" route add default via 10.78.9.1
ip -n "$from" route add 10.78.9.0/24 via 10.78.0.2
ip netns exec "$to" sh -c 'echo 1 >/proc/sys/net/ipv4/ip_forward'
: >"$scratch/counts"
send NarrowLinkTrial | trial "$beyond" NarrowLinkTrial receive >"$scratch/counts"
grep lost "$scratch/counts"
ip -n "$from" route get 10.78.9.2 | grep -q 'mtu 1000' || fail "the router never asked for smaller packets"
