#!/usr/bin/env bash
# Runs the kernels on CPUs that this machine is not, under QEMU. It checks bytes, never speed.
# With the argument "fetch", it only gets the JVMs.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=.ci/lib.sh
. .ci/lib.sh
needs_x86_host
make_scratch

# Unpacks Java $2 for the architecture $1 from Debian's release $3 into the folder $4, without running any of it.
unpack_arm_jvm() {
    mkdir -p "$4/root"
    fetch_debian "--arch=$1" --download-only "--include=openjdk-$2-jre-headless" "$3" "$4/download"
    for package in "$4"/download/var/cache/apt/archives/*.deb; do dpkg-deb -x "$package" "$4/root" || return; done
    as_root rm -rf "$4/download"
    [ -e "$4/root/lib" ] || ln -s usr/lib "$4/root/lib"
    find "$4/root" -type l -lname '/*' | while read -r link; do ln -sfn "$4/root$(readlink "$link")" "$link"; done
}

cached arm64-25 unpack_arm_jvm arm64 25 trixie
cached arm64-17 unpack_arm_jvm arm64 17 bookworm
cached armhf-17 unpack_arm_jvm armhf 17 bookworm
[ "${1:-}" != fetch ] || exit 0

# Makes a folder that passes for a JDK, and whose java is the remaining arguments.
pretend_jdk() {
    mkdir -p "$scratch/$1/bin"
    cp "$jdk/release" "$scratch/$1"
    printf '#!/usr/bin/env bash\nexec %s "$@"\n' "$(printf '%q ' "${@:2}")" >"$scratch/$1/bin/java"
    chmod +x "$scratch/$1/bin/java"
}

# The same for the JVM in $arm, as the CPU $3 of the emulator $2, with any further flags.
pretend_arm_jdk() {
    local home
    home=$(echo "$arm"/root/usr/lib/jvm/java-[0-9][0-9]-openjdk-*)
    pretend_jdk "$1" "$2" -cpu "$3" -L "$arm/root" -E "LD_LIBRARY_PATH=$home/lib/server:$home/lib" "$home/bin/java" "${@:4}"
    cp "$home/release" "$scratch/$1"
}

on() { BXOR_OPTS="${BXOR_OPTS:-} -Xshare:auto" JAVA_HOME=$scratch/$1 ./bxor "${@:2}"; }

# Checks the kernel that CPU $1 chooses, and that shares go both ways between it and this machine.
check_cpu() {
    local work=$scratch/$1 flags=
    # The native kernel does not need C2, which is slow to emulate.
    [ "$2" != native ] || flags=-XX:TieredStopAtLevel=1
    BXOR_OPTS=$flags on "$1" kernels --json 2>/dev/null | jq -e ".chosen == \"$2\" and (.kernels[0].detail | test(\"$3\"))" >/dev/null ||
        fail "$1 did not choose $2 ($3)"
    # From the last two shares, so that generated code for the field's matrices runs too.
    BXOR_OPTS="$flags -Dbxor.generate=always" on "$1" join "$scratch"/shares/*.[23]of3.bxor --out - 2>/dev/null | cmp - "$scratch/file"
    BXOR_OPTS="$flags -Dbxor.generate=always" on "$1" split "$scratch/file" --need 2 --out "$work/shares" >/dev/null 2>&1
    ./bxor join "$work"/shares/*.[13]of3.bxor --out - | cmp - "$scratch/file"
    echo "$1: $2, right bytes both ways"
}

# Runs the kernel suite as ARM CPU $1, and requires it to have covered the backends in $2.
check_suite() {
    mvn -B -pl java/core surefire:test "-Djvm=$scratch/$1/bin/java" -Dtest=KernelSuiteTest,RouteTest,FieldProductTest "-Dbxor.test.backends=$2" \
        -Dtest.flags=-XX:+UseSerialGC "-DtempDir=surefire-$1" "-Dsurefire.reportNameSuffix=$1" >"$scratch/$1/log" 2>&1 ||
        fail "the kernel suite as $1: $(grep -v '\sat ' "$scratch/$1/log" | tail -n 30)"
    echo "$1: $(grep 'Tests run:' "$scratch/$1/log" | tail -n 1)"
}

arm=$cache/arm64-25
pretend_arm_jdk cortex-a53 qemu-aarch64 cortex-a53
# The other algorithm for pointer authentication is cheaper to emulate.
pretend_arm_jdk max qemu-aarch64 max,pauth-impdef=on
arm=$cache/arm64-17
pretend_arm_jdk arm64-17 qemu-aarch64 cortex-a72
arm=$cache/armhf-17
# Under QEMU, a 32-bit program cannot list a folder on ext4, whose positions have 64 bits. The JDK lists its policies.
in_memory=$(mktemp -d /dev/shm/bxor.XXXXXX)
trap 'rm -rf "$scratch" "$in_memory"' EXIT
policy=$(echo "$arm"/root/usr/lib/jvm/java-17-openjdk-*)/conf/security/policy
cp -rL "$policy/unlimited" "$in_memory/policy"
ln -sfn "$in_memory/policy" "$policy/listable"
echo crypto.policy=listable >"$in_memory/security"
ln -s "$in_memory" "$scratch/armhf-17"
# With the default heap, a quarter of this machine's memory, its compiler runs out of address space under QEMU.
pretend_arm_jdk armhf-17 qemu-arm cortex-a7 -Xmx128m "-Djava.security.properties=$in_memory/security"
pretend_jdk haswell qemu-x86_64 -cpu Haswell "$jdk/bin/java"
pretend_jdk nehalem qemu-x86_64 -cpu Nehalem "$jdk/bin/java"
head -c 1000003 "$jdk/lib/modules" >"$scratch/file"
./bxor split "$scratch/file" --need 2 --out "$scratch/shares" >/dev/null

step "The kernel suite on ARM"
check_suite cortex-a53 scalar,vector,neon,neon-jni
check_suite max scalar,vector,neon,neon_eor3,neon-jni,neon_eor3-jni

step "Shares to and from six other systems"
check_cpu cortex-a53 native 'neon,'
check_cpu max native neon_eor3
check_cpu arm64-17 native 'JNI, neon, generated code'
check_cpu armhf-17 scalar 'no native library for linux on arm'
check_cpu haswell native avx2
check_cpu nehalem vector 'lacks AVX2'
