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
