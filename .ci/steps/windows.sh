#!/usr/bin/env bash
# Runs the release's zip and the tests on a Windows JVM under Wine. It checks bytes, never speed.
# With the argument "fetch", it only gets Wine and the JDK. BXOR_WINDOWS_TESTS takes other patterns of test classes.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
wine_root=$cache/wine
windows_jdk=$cache/windows-jdk/Library/lib/jvm
if [ "$(uname -m)" != x86_64 ] || [ "$(id -u)" != 0 ] || ! unshare --mount --net --pid --fork true 2>/dev/null; then
    skip "windows.sh, which needs x86-64, root and namespaces"
    exit 0
fi
make_scratch

step "Wine and a JDK for Windows"
# Debian 12's Wine crashes in NetworkInterface, so Debian 13's gets a tree of its own.
cached wine fetch_debian --include=wine,wine64 trixie
conda_environment windows-jdk --platform win-64 openjdk=24 >/dev/null
[ "${1:-}" != fetch ] || exit 0

# The scratch folder is Z:\work there.
mkdir -p "$scratch"/{temp,checkout,tests/lib,'Program Files (x86)'} "$wine_root"/{work,jdk}
unzip -q java/cli/target/bxor-*.zip -d "$scratch"
mv "$scratch"/bxor-*/ "$scratch/Program Files (x86)/b xor"
mvn -B -q -pl java/core dependency:copy-dependencies "-DoutputDirectory=$scratch/tests/lib"
launcher_version=$(basename "$scratch"/tests/lib/junit-platform-engine-*.jar .jar)
mvn -B -q -N dependency:copy "-Dartifact=org.junit.platform:junit-platform-launcher:${launcher_version##*-}" \
    "-DoutputDirectory=$scratch/tests/lib"
class_path='Z:\work\tests\classes;Z:\work\tests\lib\*'
for module in core network datagram transport cli; do
    mkdir -p "$scratch/checkout/java/$module/target"
    cp -r java/$module/target/{,test-}classes "$scratch/checkout/java/$module/target"
    class_path+=";Z:\\work\\checkout\\java\\$module\\target\\test-classes"
done
"$jdk/bin/javac" --release 17 -cp "$scratch/tests/lib/*" -d "$scratch/tests/classes" .ci/WindowsTests.java
cp "$scratch/Program Files (x86)/b xor"/lib/*.jar "$scratch/tests/lib"
copy_tree "$scratch/checkout"

# Runs the batch lines on stdin, and returns their status. Wine's processes end with the namespace.
on_windows() {
    {
        printf '%s\n' '@echo off' 'set JAVA_HOME=Z:\jdk' 'set bxor="Z:\work\Program Files (x86)\b xor\bin\bxor.cmd"' \
            'set BXOR_OPTS=-XX:ActiveProcessorCount=2 -Djava.io.tmpdir=Z:\work\temp -Dbxor.generate=always'
        cat
        echo 'exit /b %ERRORLEVEL%'
    } | sed 's/$/\r/' >"$scratch/step.cmd"
    # shellcheck disable=SC2016 # The inner shell expands them.
    timeout 1200 unshare --mount --net --pid --fork --kill-child sh -ec '
        ip link set lo up
        mount -t proc proc "$1/proc" && mount --rbind /dev "$1/dev" && mount --bind "$2" "$1/work" && mount --bind "$3" "$1/jdk"
        exec chroot "$1" env -i PATH=/usr/bin HOME=/root LANG=C.UTF-8 WINEDEBUG=-all \
            sh -c "cd /work && wine cmd /c step.cmd; status=\$?; wineserver -k; exit \$status"' \
        sh "$wine_root" "$scratch" "$windows_jdk" </dev/null 2> >(cat >"$scratch/err") | tr -d '\r'
}
must() { on_windows || fail "$(cat "$scratch/step.cmd" "$scratch/err")"; }

step "The launcher passes on a status, and the DLL generates code"
must <<<$'set JAVA_TOOL_OPTIONS=-XX:+UseParallelGC -Xlog:gc\ncall %bxor% kernels --json' |
    jq -e '.chosen == "native" and (.kernels[0].detail | test("generated code, parity by"))'
status=0
on_windows <<<'call %bxor% split --no-such-flag' || status=$?
[ $status = 2 ] || fail "wrong usage gave the status $status: $(cat "$scratch/err")"

step "The tests of the native kernel, of files, and of the commands for shares"
classes=${BXOR_WINDOWS_TESTS:-'KernelSuiteTest natives[.].* internal[.]io[.].* cli[.]share[.].* CodeCommandTest WriterRaceTest'}
must <<CMD
Z:\jdk\bin\java -XX:ActiveProcessorCount=2 -XX:+UseSerialGC --enable-native-access=ALL-UNNAMED --add-modules jdk.incubator.vector ^
 -Dio.netty.noUnsafe=true -Djava.io.tmpdir=Z:\work\temp -Dbxor.test.root=Z:\work\checkout -cp "$class_path" WindowsTests $classes
CMD

step "Shares go both ways, a damaged one is replaced, and a multicast arrives"
head -c 1000003 "$jdk/lib/modules" >"$scratch/a file"
./bxor split "$scratch/a file" --need 2 --name aux.txt --out "$scratch/from-linux" >/dev/null 2>&1
for share in "$scratch"/from-linux/aux.*; do mv "$share" "${share/aux.txt/share}"; done
cp "$scratch/from-linux/share.2of3.bxor" "$scratch/sound"
printf damage | dd of="$scratch/from-linux/share.2of3.bxor" bs=1 seek=5000 conv=notrunc status=none
cp examples/butterfly.dot "$scratch"
must <<'CMD' >/dev/null
call %bxor% repair from-linux --force
if errorlevel 1 exit /b 1
call %bxor% join from-linux --out new\
if errorlevel 1 exit /b 1
call %bxor% split "a file" --need 2 --out from-windows
if errorlevel 1 exit /b 1
call %bxor% split "a file" --need 2 --out from-windows --force
if errorlevel 1 exit /b 1
mkdir empty
call %bxor% join from-windows\*.1of3.bxor empty\*.bxor from-windows\*.3of3.bxor --out by-pattern
if errorlevel 1 exit /b 1
call %bxor% multicast butterfly.dot "a file" --out received
CMD
cmp "$scratch/sound" "$scratch/from-linux/share.2of3.bxor"
cmp "$scratch/a file" "$scratch/new/_aux.txt"
cmp "$scratch/a file" "$scratch/by-pattern"
[ "$(find "$scratch/from-windows" -type f | wc -l)" = 3 ] || fail "$(ls -A "$scratch/from-windows")"
cmp "$scratch/a file" "$scratch/received/t2/a file"
./bxor join "$scratch"/from-windows/*.[13]of3.bxor --out - | cmp - "$scratch/a file"
[ "$(find "$scratch/temp" -name 'libbxor*' | wc -l)" = 1 ] || fail "copies of the DLL pile up: $(ls "$scratch/temp")"
