#!/usr/bin/env bash
# Checks what users get, from a clone of the last commit in a folder with a space in its name. Run `mvn verify` first.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
make_scratch
root=$PWD
build() { mvn -B -q "$@" >"$scratch/log" 2>&1 || fail "$(tail -n 30 "$scratch/log")"; }

step "A clone runs the README's first command"
git clone -q "file://$root" "$scratch/clone"
cd "$scratch/clone"
main_job=$(grep -m 1 '^\./bxor ' README.md)
sh -c "$main_job" >/dev/null
cmp README.md target/received/t2/README.md

step "mvn install gives the same jars here as there"
build clean install -DskipTests
for file in java/{core,network,transport}/target/bxor-*{[0-9],-sources,-javadoc}.jar java/hadoop/target/bxor-*.jar \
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
[ -s "$(echo "$scratch"/cache/bxor/*.jsa)" ] || fail "no class archive was made"
bash -c '. share/bash-completion/completions/bxor && complete -p bxor' >/dev/null
groff -man -ww -Tutf8 -P-cbou share/man/man1/bxor.1 2>"$scratch/err" | grep -c -- --forward-only >/dev/null
[ ! -s "$scratch/err" ] || fail "$(cat "$scratch/err")"

step "So does the small Java runtime of the manual, and the zip holds the same files"
PATH=$jdk/bin:$PATH sh -c "$(grep '^jlink ' docs/platforms.md)" >/dev/null 2>"$scratch/err" || fail "$(cat "$scratch/err")"
rm -r target
JAVA_HOME=$PWD/bxor-java XDG_CACHE_HOME=$scratch/cache sh -c "$main_job" >/dev/null
cmp README.md target/received/t1/README.md
JAVA_HOME=$PWD/bxor-java XDG_CACHE_HOME=$scratch/cache bin/bxor kernels --json | jq -e '[.kernels[].available] | all' >/dev/null
diff <(tar -tzf "$scratch"/clone/java/cli/target/bxor-*.tar.gz | grep -v '/$' | sort) \
    <(unzip -Z1 "$scratch"/clone/java/cli/target/bxor-*.zip | grep -v '/$' | sort)

step "Another Maven project uses the core jar, on the class path and on the module path"
cp -r "$root/.ci/consumer" "$scratch/consumer"
cd "$scratch/consumer"
JAVA_HOME=$jdk build compile org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies
[ "$(ls target/dependency)" = "$(basename "$core")" ] || fail "the core has a dependency"
path=target/classes:target/dependency/$(basename "$core")
vectors=--add-modules=jdk.incubator.vector
[ "$("$jdk/bin/java" --enable-native-access=ALL-UNNAMED -cp "$path" consumer.Main)" = "NATIVE SCALAR" ] || fail "class path"
[ "$("$jdk/bin/java" --enable-native-access=org.bxor $vectors -p "$path" -m consumer/consumer.Main 2>/dev/null)" = \
    "NATIVE VECTOR SCALAR" ] || fail "module path"

cd "$root"
while read -r commit; do
    step "The API keeps all that the release ${commit:0:7} exported"
    build_release "$commit"
    mkdir -p "$scratch/baseline"
    for module in core network transport; do
        cp "$release"/java/$module/target/bxor-*[0-9].jar "$scratch/baseline/bxor-$module.jar"
    done
    JAVA_HOME=$jdk build japicmp:cmp -pl java/core,java/network,java/transport "-Dapi.baseline=$scratch/baseline" </dev/null
done <.ci/releases
