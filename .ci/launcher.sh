#!/usr/bin/env bash
# Uses a fresh copy of the project as a newcomer would.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
make_scratch

mkdir "$scratch/copy"
git ls-files -z --cached --others --exclude-standard | tar -c --null -T - | tar -x -C "$scratch/copy"
cd "$scratch/copy"
bxor=$PWD/bxor

step "Without a C compiler the build warns, and a Java kernel does the job"
CC=/nonexistent ./bxor split README.md >../out 2>../err
grep -qi 'no native kernel' ../err || fail "no warning about the native kernel"
[ "$(cat ../out)" = "$(ls README.md.?of3.bxor)" ] || fail "stdout holds more than the shares' names"

step "A changed source is rebuilt, from any folder"
touch native/src/bxor.h
cd "$scratch"
"$bxor" kernels --json | grep -q '"chosen":"native"' || fail "the native kernel was not built"
"$bxor" join copy/README.md.?of3.bxor --out - | cmp - copy/README.md

step "The JDK's modules file comes back with each kernel, and no JVM warning"
for kernel in native vector scalar; do
    "$bxor" split "$jdk/lib/modules" --kernel $kernel --out shares --force 2>err >/dev/null
    "$bxor" join shares --kernel $kernel --out - 2>>err | cmp - "$jdk/lib/modules"
    if grep -v '^bxor: ' err; then fail "the JVM printed something"; fi
done

step "5 GiB from a pipe in a 64 MiB heap"
stream() { for i in $(seq 80); do echo "$i" && head -c 64M "$jdk/lib/modules"; done; }
export BXOR_OPTS=-Xmx64m
stream | "$bxor" split - --out large >/dev/null
"$bxor" join large --out - | cmp - <(stream)
