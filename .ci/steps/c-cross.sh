#!/usr/bin/env bash
# Runs the C tests on ARM under QEMU, and the loops for AVX-512 and GFNI on SIMDe, since QEMU has neither.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

needs_x86_host
cmake -S native -B target/native-tests-arm --toolchain "$PWD/cmake/aarch64-linux-gnu.cmake" -DBXOR_STRICT=ON \
    -DBXOR_TESTS=ON >/dev/null
cmake --build target/native-tests-arm >/dev/null
for test in kernel_test field_test; do
    qemu-aarch64 -cpu max -L /usr/aarch64-linux-gnu "target/native-tests-arm/$test"
done

cmake -S native -B target/native-tests-simde -DBXOR_TESTS=ON -DBXOR_ON_SIMDE=ON >/dev/null
cmake --build target/native-tests-simde --target field_test >/dev/null
target/native-tests-simde/field_test
