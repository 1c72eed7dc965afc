#!/usr/bin/env bash
# Builds each release into the cache, which the steps would otherwise do when they need it.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

while read -r commit; do build_release "$commit"; done <.ci/releases
