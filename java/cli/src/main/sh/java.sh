# shellcheck shell=sh
# Finding and starting Java, for the launchers to source.

is_jdk_25() {
    [ -x "$1/bin/java" ] && [ -r "$1/release" ] || return 1
    while IFS='=".-' read -r key _ major _; do
        if [ "$key" = JAVA_VERSION ]; then
            [ "$major" -ge 25 ]
            return
        fi
    done <"$1/release"
    return 1
}

# Sets jdk, or exits. The java on the PATH is often an older one.
find_jdk() {
    jdk=${JAVA_HOME:-}
    is_jdk_25 "$jdk" && return
    jdk=$(readlink -f "$(command -v java)" 2>/dev/null) || jdk=
    for jdk in "${jdk%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* "${HOME:-}"/.jdks/* \
        "${HOME:-}"/.sdkman/candidates/java/* /Library/Java/JavaVirtualMachines/*/Contents/Home \
        /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home; do
        is_jdk_25 "$jdk" && return
    done
    echo "bxor: Java 25 was not found; install a JDK 25 or later, or set JAVA_HOME to one" >&2
    exit 1
}

# Serial GC starts soonest, and a small young generation keeps long streams from growing the process.
jvm_flags="-XX:+UseSerialGC -XX:MaxNewSize=16m -XX:-UsePerfData --enable-native-access=ALL-UNNAMED
    -Xlog:disable -Xlog:all=warning,aot*=off,cds*=off:stderr"

# Archives the classes that the jars in folder $1 load at start-up, as the file $2. A failure only costs time later.
# It is a static archive, because the newer kinds leave out picocli's old class files.
# shellcheck disable=SC2086 # The flags are several words.
archive_classes() (
    for jar in "$1"/bxor-cli-*.jar; do :; done
    set -f
    work=$(mktemp -d "$2.XXXXXX") || exit 0
    "$jdk/bin/java" $jvm_flags "-XX:DumpLoadedClassList=$work/list" -cp "$jar" org.bxor.cli.StartupTraining "$work" &&
        "$jdk/bin/java" $jvm_flags -Xshare:dump "-XX:SharedClassListFile=$work/list" \
            "-XX:SharedArchiveFile=$work/archive" -cp "$jar" &&
        mv -f "$work/archive" "$2"
    rm -rf "$work"
) </dev/null >/dev/null 2>&1

# Runs the command from the jars in folder $1, with the class archive $2 if it exists, on the remaining arguments.
run_bxor() {
    for jar in "$1"/bxor-cli-*.jar; do :; done
    archive=$2
    shift 2
    set -- -jar "$jar" "$@"
    [ -s "$archive" ] && set -- "-XX:SharedArchiveFile=$archive" "$@"
    # In the POSIX locale Java cannot open a file whose name is not ASCII. It is in that locale too if any that the
    # environment names is not installed, and then the locale command complains.
    case $(locale charmap 2>&1) in '' | *' '* | ANSI_X3.4* | *ASCII) export LC_ALL=C.UTF-8 ;; esac
    { true 3<&0; } 2>/dev/null || set -- -Dbxor.stdin.closed=true "$@"
    terminal=false
    [ -t 2 ] && terminal=true
    set -f
    # shellcheck disable=SC2086 # The flags are several words.
    exec "$jdk/bin/java" $jvm_flags "-Dbxor.terminal=$terminal" ${BXOR_OPTS:-} "$@"
}
