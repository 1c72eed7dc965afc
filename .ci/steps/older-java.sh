#!/usr/bin/env bash
# Runs the core's tests, the manual's samples and the command on Java 17 and 21.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
make_scratch
root=$PWD

# Runs some of the core's tests, the slow ones too, on Java $1.
core_tests() {
    mvn -B -Pslow -pl java/core surefire:test "-Djvm=$(jdk_of "$1")/bin/java" "-Dtest=$2" -Dbxor.test.strict=true \
        "-DtempDir=surefire-$1" "-Dsurefire.reportNameSuffix=$1" >"$scratch/$1.log" 2>&1 ||
        fail "the tests on Java $1: $(grep -v '\sat ' "$scratch/$1.log" | tail -n 30)"
    echo "Java $1: $(grep 'Tests run:' "$scratch/$1.log" | tail -n 1)"
}

step "The core's tests on Java 17, but for those on segments; the kernels, the golden files and the host's promises on 21"
core_tests 17 '*Test,!CodecTest,!MultiplierTest,!ErasureCodecTest,!FindDamagedTest,!WriterRaceTest'
core_tests 21 'KernelSuiteTest,RouteTest,FieldProductTest,ByteBufferTest,GoldenTest,PacketFormatTest,ReedSolomonTest,HostJvmTest'

step "The manual's samples compile and run on Java 17"
cd "$scratch"
cp -r "$root/README.md" "$root/examples" .
awk '/^```java/ { file = sprintf("sample%d.java", ++count); next } /^```/ { file = "" } file { print >file }' README.md "$root"/docs/*.md
java17=$(jdk_of 17)/bin/java
for sample in sample*.java; do
    "$java17" -cp "$root/java/cli/target/*" "$sample" 2>err | grep '^true' >/dev/null || fail "$(cat "$sample" err)"
done
"$java17" -cp "$root/java/cli/target/*" examples/LossyUdp.java | grep '^100 of 100 messages'

tar -xzf "$root"/java/cli/target/bxor-*.tar.gz --strip-components 1
# With a flag for class archives, none is made in the background.
export XDG_CACHE_HOME=$scratch/cache BXOR_OPTS=-Xshare:auto
head -c 3000000 "$jdk/lib/modules" >file
for version in 17 21; do
    step "The command on Java $version"
    older=$(jdk_of $version)
    bxor() { JAVA_HOME=$older bin/bxor "$@"; }
    bxor kernels --json 2>err | jq -e '([.kernels[].available] | all) and (.kernels[0].detail | test("JNI.*generated code"))' >/dev/null
    bxor multicast examples/butterfly.dot file --out received --force >/dev/null 2>>err
    cmp file received/t2/file
    bxor plan examples/backbone.dot --source Paris --sinks Milan --spare 1 --svg plan.svg --out plan.json --force >/dev/null 2>>err
    bxor multicast plan.json file --out spared --force >/dev/null 2>>err
    cmp file spared/Milan/file
    bxor bench --packets 12 --size 1408 --seconds 2 --json 2>>err | jq -e ".java | startswith(\"$version\")" >/dev/null
    for cipher in aes-256-gcm chacha20-poly1305; do
        bxor split file --need 2 --cipher $cipher --out shares --force >/dev/null 2>>err
        JAVA_HOME=$jdk bin/bxor join shares/*.[13]of3.bxor --out - | cmp - file
    done
    [ ! -s err ] || fail "$(cat err)"

    # Ctrl-\ ends the program that feeds the pipe, and leaves this JVM running.
    mkfifo pipe$version
    JAVA_HOME=$older bin/bxor split pipe$version --name file --need 2 --out shares --force >/dev/null 2>&1 &
    { head -c 1000000 file && kill -QUIT $!; } >pipe$version
    if wait $!; then fail "input that was cut short by a signal was split"; fi
    bxor join shares --out - | cmp - file
done
