#!/usr/bin/env bash
# Runs Jazzer briefly on each parser.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

.ci/fuzz 10
