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

# Sets scratch to a folder that goes when the script ends. Its name has a space, to catch missing quotes.
make_scratch() {
    scratch=$(mktemp -d -t 'bxor check.XXXXXX')
    trap 'rm -rf "$scratch"' EXIT
}

# Sets release to the built tree of the last release, or ends the script if the history lacks it.
build_release() {
    local commit
    commit=$(cat .ci/api-baseline)
    release=$PWD/target/release-$commit
    [ -d "$release" ] && return
    git cat-file -e "$commit" 2>/dev/null || {
        echo "Skipped: this checkout's history lacks the commit $commit." >&2
        exit 0
    }
    rm -rf "$release.new" && mkdir -p "$release.new"
    git archive "$commit" | tar -x -C "$release.new"
    "$release.new/bxor" --version >/dev/null
    mv "$release.new" "$release"
}
