#!/usr/bin/env bash
# Checks what users get, from a clone of the last commit in a folder with a space in its name.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
make_scratch
root=$PWD
build() { mvn -B -q "$@" >"$scratch/log" 2>&1 || fail "$(tail -n 30 "$scratch/log")"; }

main_job=$(grep -m 1 '^\./bxor ' README.md)
git clone -q "file://$root" "$scratch/first"
cd "$scratch/first"
# No class archive is made for these.
export BXOR_OPTS=-Xshare:auto

step "Without a C compiler the build warns, and a Java kernel does the job"
CC=/nonexistent ./bxor split README.md --out .. >../out 2>../err
grep -qi 'no native kernel.*/nonexistent' ../err || fail "no warning about the native kernel, with CMake's reason"
[ "$(cat ../out)" = "$(ls ../README.md.?of3.bxor)" ] || fail "stdout holds more than the shares' names"

step "A changed source is rebuilt, from any folder"
touch native/src/bxor.h
cd "$scratch"
first/bxor kernels --json | grep -q '"chosen":"native"' || fail "the native kernel was not built"
first/bxor join README.md.?of3.bxor --out - | cmp - first/README.md

step "A built checkout that is moved builds its native kernel again, and runs the README's first command"
mv first clone
cd clone
touch native/src/bxor.h
sh -c "$main_job" >/dev/null
cmp README.md target/received/t2/README.md
./bxor kernels --json | grep -q '"chosen":"native"' || fail "the native kernel was lost"
unset BXOR_OPTS

step "It runs the README's commands for an embedder, on Java 17"
jdk17=$(jdk_of 17)
embed=$(sed -n '/^## Embed it/,/^The program/ { /^mvn \|^java /p }' README.md)
JAVA_HOME=$jdk17 PATH=$jdk17/bin:$PATH sh -ec "$embed" >"$scratch/log" 2>&1 || fail "$(tail -n 30 "$scratch/log")"
grep -q 'true on NATIVE' "$scratch/log" || fail "$(tail -n 3 "$scratch/log")"

step "mvn install gives the same jars here as there"
build install -Dmaven.test.skip -pl '!benchmarks'
for file in java/{core,network,datagram,transport}/target/bxor-*{[0-9],-sources,-javadoc}.jar java/hadoop/target/bxor-*.jar \
    java/cli/target/bxor-*.tar.gz; do
    cmp "$file" "$root/$file"
done
core=$(echo "$PWD"/java/core/target/bxor-core-*[0-9].jar)
(($(stat -c %s "$core") < 1024 * 1024)) || fail "the core jar is over 1 MiB"

step "The release archive runs it too, with only a JDK"
tar -xzf java/cli/target/bxor-*.tar.gz -C "$scratch"
cd "$scratch"/bxor-*/
ln -s "$PWD/bin/bxor" bxor
XDG_CACHE_HOME=$scratch/cache sh -c "$main_job" 2>"$scratch/err" >/dev/null
cmp README.md target/received/t1/README.md
[ ! -s "$scratch/err" ] || fail "$(cat "$scratch/err")"
[ ! -e "$(echo "$scratch"/cache/bxor/*.jsa)" ] || fail "the first run waited for a class archive"
for _ in {1..120}; do [ -s "$(echo "$scratch"/cache/bxor/*.jsa)" ] || sleep 1; done
[ -s "$(echo "$scratch"/cache/bxor/*.jsa)" ] || fail "no class archive was made after it"
# From here on, nothing may be left running in the background.
export BXOR_OPTS=-Xshare:auto
bash -c '. share/bash-completion/completions/bxor && complete -p bxor' >/dev/null
groff -man -ww -Tutf8 -P-cbou share/man/man1/bxor.1 2>"$scratch/err" | grep -c -- --forward-only >/dev/null
[ ! -s "$scratch/err" ] || fail "$(cat "$scratch/err")"

step "So does the small Java runtime of the manual, on Java 17, and the zip holds the same files"
PATH=$jdk17/bin:$PATH sh -c "$(grep '^jlink ' docs/platforms.md)" >/dev/null 2>"$scratch/err" || fail "$(cat "$scratch/err")"
rm -r target
JAVA_HOME=$PWD/bxor-java XDG_CACHE_HOME=$scratch/cache sh -c "$main_job" >/dev/null
cmp README.md target/received/t1/README.md
JAVA_HOME=$PWD/bxor-java XDG_CACHE_HOME=$scratch/cache bin/bxor kernels --json | jq -e '[.kernels[].available] | all' >/dev/null
diff <(tar -tzf "$scratch"/clone/java/cli/target/bxor-*.tar.gz | grep -v '/$' | sort) \
    <(unzip -Z1 "$scratch"/clone/java/cli/target/bxor-*.zip | grep -v '/$' | sort)

step "Another Maven project on Java 17 uses the core jar, on the class path and on the module path"
copy_dependencies=org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies
cp -r "$root"/.ci/{consumer,users} "$scratch"
cd "$scratch/consumer"
JAVA_HOME=$jdk17 build compile $copy_dependencies
[ "$(ls target/dependency)" = "$(basename "$core")" ] || fail "the core has a dependency"
path=target/classes:target/dependency/$(basename "$core")
vectors=--add-modules=jdk.incubator.vector
for home in "$jdk17" "$(jdk_of 21)" "$jdk"; do
    "$home/bin/javac" -d "$scratch/compiled" -cp "$core" src/main/java/consumer/Main.java
    [ "$("$home/bin/java" --enable-native-access=ALL-UNNAMED -cp "$path" consumer.Main)" = "NATIVE SCALAR" ] || fail "class path"
    [ "$("$home/bin/java" --enable-native-access=org.bxor $vectors -p "$path" -m consumer/consumer.Main 2>/dev/null)" = \
        "NATIVE VECTOR SCALAR" ] || fail "module path"
done

step "Other projects merge and relocate the jars, hold Netty at 4.1, and plan on the module path"
cd "$scratch/users"
mkdir -p datagram/src/main/java
cp "$root/examples/LossyUdp.java" "$root/.ci/consumer/src/main/java/consumer/Main.java" datagram/src/main/java
JAVA_HOME=$jdk17 build package $copy_dependencies
(($(find datagram/target/dependency -name '*.jar' | wc -l) <= 7)) || fail "$(ls datagram/target/dependency)"
"$jdk17/bin/java" -cp datagram/target/datagram-1.jar LossyUdp | grep -q '^100 of 100'
[ "$("$jdk17/bin/java" -cp datagram/target/datagram-1.jar consumer.Main)" = "NATIVE SCALAR" ] || fail "relocated"
cd network
ls target/dependency/netty-transport-4.1.* >/dev/null
[ "$("$jdk17/bin/java" -cp target/network-1.jar user.Main)" = true ] || fail "merged, on Netty 4.1"
[ "$("$jdk17/bin/java" -p target/classes:target/dependency -m user/user.Main)" = true ] || fail "module path"

step "A program for the last release runs on segments, from our jar and from a merged one"
cd "$root"
build_release "$(tail -n 1 .ci/releases)"
"$jdk/bin/javac" -d "$scratch/compiled" -cp "$release/java/core/target/classes" .ci/OnSegments.java
for jar in "$core" "$scratch/users/network/target/network-1.jar"; do
    [ "$("$jdk/bin/java" --enable-native-access=ALL-UNNAMED -cp "$scratch/compiled:$jar" OnSegments)" = NATIVE ] || fail "$jar"
done

# Puts the libraries of the tree $1 into one jar, $2, since a package may move to an artifact that its old one depends on.
classes_of() {
    rm -rf "$scratch/api" "$2" && mkdir "$scratch/api"
    for module in core network datagram transport; do
        [ ! -d "$1/java/$module" ] || unzip -qo "$1"/java/$module/target/bxor-*[0-9].jar 'org/*' -d "$scratch/api"
    done
    "$jdk/bin/jar" -cf "$2" -C "$scratch/api" org
}
classes_of "$root" "$scratch/new.jar"
while read -r commit; do
    step "The API keeps all that the release ${commit:0:7} exported"
    build_release "$commit"
    classes_of "$release" "$scratch/old.jar"
    JAVA_HOME=$jdk build -N japicmp:cmp "-Dapi.old=$scratch/old.jar" "-Dapi.new=$scratch/new.jar" </dev/null
    grep -q org.bxor.Codec target/japicmp/*.xml || fail "japicmp compared nothing"
done <.ci/releases
