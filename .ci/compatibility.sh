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
