#!/usr/bin/env bash
# Runs the Hadoop coder in a real HDFS on loopback, and checks what it logs. Run `mvn verify` first.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
make_scratch
build() { mvn -B -pl java/hadoop -am "$@" >"$scratch/log" 2>&1 || fail "$(grep -v '\sat ' "$scratch/log" | tail -n 30)"; }

step "Files on a cluster"
build test -Pcluster -Dtest=ClusterTest -Dsurefire.failIfNoSpecifiedTests=false
grep 'Tests run: [1-9].*Skipped: 0.*ClusterTest' "$scratch/log"

step "One line in the log says which kernel runs, or why the coder cannot start"
# These are the jars of a cluster. The tests above ran on the relocated ones of a client.
for artifact in org.apache.hadoop:hadoop-common:3.5.0 org.apache.hadoop.thirdparty:hadoop-shaded-guava:1.5.0 \
    com.fasterxml.woodstox:woodstox-core:5.4.0 org.codehaus.woodstox:stax2-api:4.2.1 \
    org.apache.commons:commons-collections4:4.4 org.slf4j:slf4j-{api,simple}:1.7.36; do
    mvn -B -q -N dependency:copy "-Dartifact=$artifact" "-DoutputDirectory=$scratch/hadoop"
done
"$jdk/bin/javac" --release 17 -cp "$scratch/hadoop/*" -d "$scratch/classes" .ci/WhichCoder.java
coder=$(echo java/hadoop/target/bxor-hadoop-*[0-9].jar)
core=$(echo java/core/target/bxor-core-*[0-9].jar)
# On the JVM $1 with the jars $2, Hadoop must choose the class $3 and log $4.
expect() {
    [ "$("$1" -cp "$scratch/classes:$scratch/hadoop/*:$2" WhichCoder 2>"$scratch/err")" = "$3" ] || fail "$(cat "$scratch/err")"
    if [ "$(grep -c rs_bxor "$scratch/err")" != 1 ] || ! grep "$4" "$scratch/err"; then fail "$(cat "$scratch/err")"; fi
}
expect "$jdk/bin/java" "$coder:$core" BxorRawEncoder 'rs_bxor runs on the native kernel'
expect "$jdk/bin/java" "$coder" RSRawEncoder 'bxor-core must be on the class path'
older=$(find /usr/lib/jvm -maxdepth 3 -regex '.*-\(17\|21\)-.*/bin/java' -print -quit)
if [ -n "$older" ]; then
    expect "$older" "$coder:$core" RSRawEncoder 'it needs Java 25'
else
    skip "the Hadoop coder on Java 17 or 21, since neither is installed"
fi
