# shellcheck shell=bash
# What the checks share. Source it from the project's root.

# shellcheck source=java/cli/src/main/sh/java.sh
. java/cli/src/main/sh/java.sh
find_jdk

# The first two save CPU in short runs. With the third, each download has a file of its own, so that several Mavens can share a repository.
export MAVEN_OPTS="${MAVEN_OPTS:--XX:TieredStopAtLevel=1 -XX:+UseSerialGC} -Daether.connector.resumeDownloads=false"
# With these, Maven's phase compile writes nothing, but lets one module find the classes of another.
# shellcheck disable=SC2034 # The steps use it.
as_built=(-Dmaven.main.skip -Dmaven.resources.skip -Dmaven.antrun.skip)

step() { printf '\n== %s (%d s)\n' "$1" "$SECONDS"; }

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Only for a check that this machine cannot run. .ci/run lists these at its end. A missing tool is a failure.
skip() { echo "Skipped: $*" >&2; }

# The tests for emulated CPUs and for Windows run in other steps.
list_skipped_tests() {
    { grep -h -B 1 '<skipped' "$@" || true; } |
        sed -n '/underEmulation\|onWindowsOnlyTheUser/d; s/.*<testcase name="\([^"]*\)".*/Skipped: the test \1/p'
}

needs_x86_host() {
    [ "$(uname -m)" != x86_64 ] || return 0
    skip "$(basename "$0"), which is set up for x86-64 hosts"
    exit 0
}

require_tools() {
    for tool in "$@"; do command -v "$tool" >/dev/null || fail "$tool is not installed; .ci/run installs it"; done
}

# Makes the network namespace $1, or ends the script if this machine does not allow that.
first_namespace() {
    require_tools ip nft tc jq
    ip netns add "$1" 2>/dev/null && return
    skip "$(basename "$0"), since network namespaces are not allowed here"
    exit 0
}

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

install_packages() {
    local missing=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Runs debootstrap on the mirror that this machine uses. It needs the scratch folder.
fetch_debian() {
    local mirror
    # shellcheck disable=SC2016 # The variable is apt's.
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | awk 'NR == 1')
    as_root debootstrap --variant=minbase "$@" "$mirror" >"$scratch/debootstrap.log" || fail "$(tail -n 3 "$scratch/debootstrap.log")"
}

cache=${XDG_CACHE_HOME:-$HOME/.cache}/bxor-checks

# Runs a command while no other script holds the lock named $1.
locked() {
    mkdir -p "$cache"
    (flock 8 && "${@:2}") 8>"$cache/$1.lock"
}

# Fills the folder $cache/$1, unless that is done. The other arguments are a command, which gets the folder as its last.
cached() { [ -f "$cache/$1/ready" ] || locked "$1" fill_cache "$@"; }

fill_cache() {
    [ ! -f "$cache/$1/ready" ] || return 0
    rm -rf "${cache:?}/$1"
    "${@:2}" "$cache/$1" 8>&- >&2 && touch "$cache/$1/ready"
}

# Prints the folder of the environment $1, which has the packages that follow.
conda_environment() {
    cached "$1" locked conda micromamba create -q -y -c conda-forge "${@:2}" -p && echo "$cache/$1"
}

is_jdk_of() { [ -x "$2/bin/javac" ] && "$2/bin/java" -version 2>&1 | grep -E "version \"(1\.)?$1[.\"]" >/dev/null; }

# Prints the folder of a JDK of version $1: the system's, or else conda-forge's.
jdk_of() {
    local found
    for found in "$jdk" /usr/lib/jvm/*; do
        if is_jdk_of "$1" "$found"; then echo "$found" && return; fi
    done
    found=$(conda_environment "jdk$1" "openjdk=$1") || fail "micromamba could not fetch a JDK $1"
    if [ -d "$found/lib/jvm" ]; then echo "$found/lib/jvm"; else echo "$found"; fi
}

# Sets scratch to a folder that goes when the script ends. Its name has a space, to catch missing quotes.
make_scratch() {
    scratch=$(mktemp -d -t 'bxor check.XXXXXX')
    trap 'rm -rf "$scratch"' EXIT
}

# Copies this tree's files, without what Git ignores, into the folder $1.
copy_tree() { git ls-files -z --cached --others --exclude-standard | tar -c --null -T - | tar -x -C "$1"; }

# Sets linked_folder to a Maven flag that puts the tests' temporary folder behind a link, as macOS has it.
link_temporary_folder() {
    # Not make_scratch: Surefire splits the flag at a space.
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    mkdir "$scratch/real" && ln -s real "$scratch/link"
    # shellcheck disable=SC2034 # The steps use it.
    linked_folder=-Dtest.flags=-Djava.io.tmpdir=$scratch/link
}

# Sets release to the built tree of the commit $1, which is one of those in .ci/releases.
build_release() {
    # shellcheck disable=SC2034 # The steps use it.
    release=$cache/release-$1
    cached "release-$1" unpack_and_build "$1"
}

unpack_and_build() {
    git cat-file -e "$1" 2>/dev/null || fail "this checkout's history lacks the release $1; run git fetch --unshallow"
    mkdir "$2" && git archive "$1" | tar -x -C "$2" && "$2/bxor" --version </dev/null
}
