#!/usr/bin/env bash
# Sends packets over real UDP between two network namespaces, on three links that lose 5%, and cuts one half way.
# Run `mvn verify` first.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
from=bxor$$-from
to=bxor$$-to

first_namespace "$from"
make_scratch
trap 'ip netns delete "$from"; ip netns delete "$to"; rm -rf "$scratch"' EXIT
ip netns add "$to"
ip -n "$from" link set lo up
ip -n "$to" link set lo up
for path in 0 1 2; do
    ip -n "$from" link add "out$path" type veth peer name "in$path" netns "$to"
    ip -n "$from" address add "10.78.$path.1/24" dev "out$path"
    ip -n "$to" address add "10.78.$path.2/24" dev "in$path"
    ip -n "$from" link set "out$path" up
    ip -n "$to" link set "in$path" up
done
ip netns exec "$to" nft -f - <<NFT
table ip lossy { chain arriving { type filter hook input priority 0; udp dport 7000 numgen random mod 100 < 5 drop; }; }
NFT

classes=java/transport/target/test-classes:java/cli/target/'*'
trial() {
    ip netns exec "$1" timeout 120 "$jdk/bin/java" --enable-native-access=ALL-UNNAMED -XX:+UseSerialGC \
        -Dslf4j.internal.verbosity=ERROR -cp "$classes" org.bxor.transport.datagram.DatagramTrial "${@:2}"
}
send() {
    for _ in $(seq 300); do
        grep -qs ready "$scratch/counts" && break
        sleep 0.1
    done
    trial "$from" send ip link set out1 down
    sleep 1
}
status=0
send | trial "$to" receive >"$scratch/counts" || status=$?
grep lost "$scratch/counts"
exit $status
