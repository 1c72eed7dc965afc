#!/usr/bin/env bash
# Runs the C tests under ASan and UBSan, with guard pages.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

cmake -S native -B target/native-tests -DBXOR_STRICT=ON -DBXOR_TESTS=ON -DBXOR_SANITIZE=ON >/dev/null
cmake --build target/native-tests >/dev/null
ctest --test-dir target/native-tests --output-on-failure
