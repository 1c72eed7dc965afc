#!/usr/bin/env bash
# Runs the README's two commands on the default Java, with the native kernel required. Later steps use this build.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

export BXOR_STRICT=true
sh -c "$(grep -m 1 '^\./bxor ' README.md)"
cmp README.md target/received/t2/README.md

link_temporary_folder
mvn -B --no-transfer-progress verify -Dbxor.test.strict=true "$linked_folder"
list_skipped_tests {java/*,benchmarks}/target/surefire-reports/TEST-*Test.xml
