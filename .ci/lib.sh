# shellcheck shell=bash
# What the checks share. Source it from the project's root.

# shellcheck source=java/cli/src/main/sh/java.sh
. java/cli/src/main/sh/java.sh
find_jdk

step() { printf '\n== %s (%d s)\n' "$1" "$SECONDS"; }

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Only for a check that this machine cannot run. .ci/run lists these at its end. A missing tool is a failure.
skip() {
    echo "Skipped: $*" >&2
    [ -z "${BXOR_SKIPPED:-}" ] || echo "$*" >>"$BXOR_SKIPPED"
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

# Prints the folder of a JDK of version $1: the system's, or else conda-forge's.
jdk_of() {
    local found
    for found in "$jdk" /usr/lib/jvm/* "$cache/jdk$1/lib/jvm" "$cache/jdk$1"; do
        if [ -x "$found/bin/javac" ] && "$found/bin/java" -version 2>&1 | grep -E "version \"(1\.)?$1[.\"]" >/dev/null; then
            echo "$found"
            return
        fi
    done
    [ ! -d "$cache/jdk$1" ] || fail "$cache/jdk$1 holds no JDK; remove it"
    require_tools micromamba
    micromamba create -q -y -p "$cache/jdk$1" -c conda-forge "openjdk=$1" >&2
    jdk_of "$1"
}

# Sets scratch to a folder that goes when the script ends. Its name has a space, to catch missing quotes.
make_scratch() {
    scratch=$(mktemp -d -t 'bxor check.XXXXXX')
    trap 'rm -rf "$scratch"' EXIT
}

# Runs the remaining arguments while no other script holds the lock named $1.
locked() {
    mkdir -p "$cache"
    (flock 8 && "${@:2}" 8>&-) 8>"$cache/$1.lock"
}

# Sets release to the built tree of the commit $1, which is one of those in .ci/releases.
build_release() {
    release=$cache/release-$1
    [ -f "$release/ready" ] || locked "release-$1" unpack_and_build "$1"
}

unpack_and_build() {
    [ ! -f "$release/ready" ] || return 0
    git cat-file -e "$1" 2>/dev/null || fail "this checkout's history lacks the release $1; run git fetch --unshallow"
    # In its final place, since its class archive holds the paths of its jars.
    rm -rf "$release" && mkdir -p "$release" && git archive "$1" | tar -x -C "$release" &&
        "$release/bxor" --version >/dev/null && touch "$release/ready"
}
