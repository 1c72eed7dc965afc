#!/usr/bin/env bash
# Installs the Debian packages that the other steps use.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

packages=(maven cmake make gcc libc6-dev clang-format-19 iproute2 nftables jq git groff-base strace procps libisal2 libjerasure2
    gcc-mingw-w64-x86-64-win32 clang-19 lld-19 unzip gcc-arm-none-eabi libnewlib-dev qemu-system-arm libmbedtls-dev xz-utils)
if [ "$(uname -m)" = x86_64 ]; then
    packages+=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user libsimde-dev debootstrap debian-archive-keyring)
fi
install_packages "${packages[@]}"
require_tools micromamba
