#!/usr/bin/env bash
# Runs the README's test command on the default Java, with the native kernel required. Later steps use this build.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

export BXOR_STRICT=true
link_temporary_folder
mvn -B --no-transfer-progress verify -Dbxor.test.strict=true "$linked_folder"
list_skipped_tests {java/*,benchmarks}/target/surefire-reports/TEST-*Test.xml
# The launcher gets its jars now, since that rewrites those which the later steps read.
./bxor --version
