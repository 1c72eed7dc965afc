#!/usr/bin/env bash
# Runs the kernels on CPUs that this machine is not, under QEMU, after `mvn verify`. It checks bytes, never speed.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
if [ "$(uname -m)" != x86_64 ]; then
    skip "emulated.sh, which is set up for x86-64 hosts"
    exit 0
fi
make_scratch
arm=${XDG_CACHE_HOME:-$HOME/.cache}/bxor-checks/arm64

# Unpacks Debian's ARM JVM without running any of it.
fetch_arm_jvm() {
    rm -rf "$arm" && mkdir -p "$arm/root"
    fetch_debian --arch=arm64 --download-only --include=openjdk-25-jre-headless trixie "$arm/download"
    for package in "$arm"/download/var/cache/apt/archives/*.deb; do dpkg-deb -x "$package" "$arm/root"; done
    as_root rm -rf "$arm/download"
    [ -e "$arm/root/lib" ] || ln -s usr/lib "$arm/root/lib"
    find "$arm/root" -type l -lname '/*' | while read -r link; do ln -sfn "$arm/root$(readlink "$link")" "$link"; done
    touch "$arm/ready"
}

# Makes a folder that passes for a JDK, and whose java is the remaining arguments.
pretend_jdk() {
    mkdir -p "$scratch/$1/bin"
    cp "$jdk/release" "$scratch/$1"
    printf '#!/usr/bin/env bash\nexec %s "$@"\n' "$(printf '%q ' "${@:2}")" >"$scratch/$1/bin/java"
    chmod +x "$scratch/$1/bin/java"
}

on() { JAVA_HOME=$scratch/$1 ./bxor "${@:2}"; }

# Checks the kernel that CPU $1 chooses, and that shares go both ways between it and this machine.
check_cpu() {
    local work=$scratch/$1
    on "$1" kernels --json 2>/dev/null | jq -e ".chosen == \"$2\" and (.kernels[0].detail | test(\"$3\"))" >/dev/null ||
        fail "$1 did not choose $2 ($3)"
    # From the last two shares, so that generated code for the field's matrices runs too.
    BXOR_OPTS=-Dbxor.generate=always on "$1" join "$scratch"/shares/*.[23]of3.bxor --out - 2>/dev/null | cmp - "$scratch/file"
    BXOR_OPTS=-Dbxor.generate=always on "$1" split "$scratch/file" --need 2 --out "$work/shares" >/dev/null 2>&1
    ./bxor join "$work"/shares/*.[13]of3.bxor --out - | cmp - "$scratch/file"
    echo "$1: $2, right bytes both ways"
}

# Runs the kernel suite as ARM CPU $1, and requires it to have covered the backends in $2.
check_suite() {
    mvn -B -pl java/core surefire:test "-Djvm=$scratch/$1/bin/java" -Dtest=KernelSuiteTest,RouteTest,FieldProductTest "-Dbxor.test.backends=$2" \
        "-DtempDir=surefire-$1" "-Dsurefire.reportNameSuffix=$1" >"$scratch/$1/log" 2>&1 ||
        fail "the kernel suite as $1: $(grep -v '\sat ' "$scratch/$1/log" | tail -n 30)"
    echo "$1: $(grep 'Tests run:' "$scratch/$1/log" | tail -n 1)"
}

step "The C tests on ARM"
cmake -S native -B target/native-tests-arm --toolchain "$PWD/cmake/aarch64-linux-gnu.cmake" -DBXOR_STRICT=ON \
    -DBXOR_TESTS=ON >/dev/null
cmake --build target/native-tests-arm >/dev/null
for test in kernel_test field_test; do
    qemu-aarch64 -cpu max -L /usr/aarch64-linux-gnu "target/native-tests-arm/$test"
done

step "The loops for AVX-512 and GFNI, on SIMDe, since QEMU has neither"
cmake -S native -B target/native-tests-simde -DBXOR_TESTS=ON -DBXOR_ON_SIMDE=ON >/dev/null
cmake --build target/native-tests-simde --target field_test -j 2 >/dev/null
target/native-tests-simde/field_test

step "The ARM JVM"
[ -f "$arm/ready" ] || fetch_arm_jvm
arm_jdk=$arm/root/usr/lib/jvm/java-25-openjdk-arm64
for cpu in cortex-a53 max; do
    # The other algorithm for pointer authentication is cheaper to emulate.
    pretend_jdk $cpu qemu-aarch64 -cpu "${cpu/max/max,pauth-impdef=on}" -L "$arm/root" \
        -E "LD_LIBRARY_PATH=$arm_jdk/lib/server:$arm_jdk/lib" "$arm_jdk/bin/java"
done
pretend_jdk haswell qemu-x86_64 -cpu Haswell "$jdk/bin/java"
pretend_jdk nehalem qemu-x86_64 -cpu Nehalem "$jdk/bin/java"
head -c 1000003 "$jdk/lib/modules" >"$scratch/file"
./bxor split "$scratch/file" --need 2 --out "$scratch/shares" >/dev/null

step "The kernel suite on ARM, and shares to and from four other CPUs"
(check_suite cortex-a53 scalar,vector,neon && check_cpu cortex-a53 native 'neon,' && check_cpu haswell native avx2) &
first=$!
(check_suite max scalar,vector,neon,neon_eor3 && check_cpu max native neon_eor3 && check_cpu nehalem vector 'lacks AVX2') &
wait $! && wait $first
