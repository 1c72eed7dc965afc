#!/usr/bin/env bash
# Fills the cache with other JDKs and systems, which the steps would otherwise fetch when they need them.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

for version in 8 11 17 21; do jdk_of $version; done
.ci/steps/windows.sh fetch
.ci/steps/emulated.sh fetch
