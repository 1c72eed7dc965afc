#!/usr/bin/env bash
# Checks that the native kernel compiles and links for both of macOS's processors. Nothing is run.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
require_tools clang-19 ld64.lld-19
make_scratch
for cpu in x86_64 arm64; do
    cmake -S native -B "$scratch/$cpu" --toolchain "$PWD/cmake/macos-link-check.cmake" "-DCMAKE_SYSTEM_PROCESSOR=$cpu" \
        -DBXOR_STRICT=ON >/dev/null
    cmake --build "$scratch/$cpu" >/dev/null
    grep -q _JNI_OnLoad "$scratch/$cpu/libbxor.dylib" || fail "the library for $cpu exports nothing"
    echo "$cpu: linked"
done
