#!/usr/bin/env bash
# Checks the shell scripts, the C format and the GitHub workflow, each with one version of its tool.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh

linters=$(conda_environment linters-1 shellcheck=0.11.0 actionlint=1.7.12)/bin
"$linters/shellcheck" -x bxor benchmarks/run benchmarks/shaped-links .ci/run .ci/fuzz .ci/*.sh .ci/steps/*.sh java/cli/src/main/sh/*
"$linters/actionlint" -shellcheck "$linters/shellcheck" .github/workflows/*.yml
clang-format-19 --dry-run --Werror native/*/*.[ch] native/sender/test/*.[ch] examples/*.c
