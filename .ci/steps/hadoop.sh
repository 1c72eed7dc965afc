#!/usr/bin/env bash
# Runs the Hadoop coder in a real HDFS on loopback, and checks what it logs.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
make_scratch
build() { mvn -B -pl java/hadoop -am "$@" >"$scratch/log" 2>&1 || fail "$(grep -v '\sat ' "$scratch/log" | tail -n 30)"; }

jdk17=$(jdk_of 17)

step "Files on a cluster, on Java 17"
build test "${as_built[@]}" -Pcluster -Dtest=ClusterTest "-Djvm=$jdk17/bin/java"
grep 'Tests run: [1-9].*Skipped: 0.*ClusterTest' "$scratch/log"
step "One line in the log says which kernel runs, or why the coder cannot start"
# These are the jars of a cluster. The tests above ran on the relocated ones of a client.
fetch_jars() { mvn -B -q -f .ci/hadoop-jars.xml dependency:copy "-Dfolder=$1"; }
cached hadoop fetch_jars
"$jdk/bin/javac" --release 8 -Xlint:-options -cp "$cache/hadoop/3.3.6/*" -d "$scratch/classes" .ci/WhichCoder.java
coder=$(echo java/hadoop/target/bxor-hadoop-*[0-9].jar)
core=$(echo java/core/target/bxor-core-*[0-9].jar)
# On Java $1 and Hadoop $2, with the jars $3 and the setting $4, Hadoop must choose the class $5 and log $6.
expect() {
    [ "$("$(jdk_of "$1")/bin/java" -cp "$scratch/classes:$3:$cache/hadoop/$2/*:$cache/hadoop/lib/*" WhichCoder "$4" 2>"$scratch/err")" = "$5" ] ||
        fail "$(cat "$scratch/err")"
    if [ "$(grep -c rs_bxor "$scratch/err")" != 1 ] || ! grep "$6" "$scratch/err"; then fail "$(cat "$scratch/err")"; fi
}
setting=rs_bxor,rs_native,rs_java
expect 25 3.5.0 "$coder:$core" $setting BxorRawEncoder 'rs_bxor runs on the native kernel: C through FFM'
expect 17 3.3.6 "$coder:$core" $setting BxorRawEncoder 'rs_bxor runs on the native kernel: C through JNI'
expect 17 3.5.0 "$coder" $setting RSRawEncoder 'bxor-core must be on the class path'
for version in 8 11; do
    expect $version 3.3.6 "$coder:$core" '' RSRawEncoder 'it needs Java 17'
    expect $version 3.3.6 "$coder:$core" $setting RSRawEncoder 'it needs Java 17'
done
