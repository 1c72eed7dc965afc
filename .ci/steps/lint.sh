#!/usr/bin/env bash
# Runs the formatter's check, Error Prone and NullAway, on a copy so that other steps can use this tree.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

make_scratch
copy_tree "$scratch"
cd "$scratch"
JAVA_HOME=$jdk mvn -B --no-transfer-progress test-compile -Dstrict -Dmaven.antrun.skip
