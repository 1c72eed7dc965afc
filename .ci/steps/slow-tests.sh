#!/usr/bin/env bash
# Runs the tests that wait for timeouts or start many JVMs, two at a time.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

link_temporary_folder
JAVA_HOME=$jdk mvn -B --no-transfer-progress compile surefire:test "${as_built[@]}" -Pslow -Dgroups=slow -DforkCount=2 \
    -Dbxor.test.strict=true "$linked_folder" -DtempDir=surefire-slow -Dsurefire.reportNameSuffix=slow -pl java/cli -am
list_skipped_tests java/*/target/surefire-reports/TEST-*Test-slow.xml
