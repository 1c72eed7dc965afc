# shellcheck shell=sh
# Finding and starting Java, for the launchers to source.

# Whether the folder $1 is a JDK of at least version $2. Sets jdk_version.
is_jdk() {
    [ -x "$1/bin/java" ] && [ -r "$1/release" ] || return 1
    while IFS='=".-' read -r key _ jdk_version _; do
        if [ "$key" = JAVA_VERSION ]; then
            [ "$jdk_version" -ge "$2" ]
            return
        fi
    done <"$1/release"
    return 1
}

# Sets jdk to one of at least version $1, if there is one. The java on the PATH is often an older one.
search_jdk() {
    jdk=$(readlink -f "$(command -v java)" 2>/dev/null) || jdk=
    for jdk in "${JAVA_HOME:-}" "${jdk%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* "${HOME:-}"/.jdks/* \
        "${HOME:-}"/.sdkman/candidates/java/* /Library/Java/JavaVirtualMachines/*/Contents/Home \
        /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home; do
        is_jdk "$jdk" "$1" && return
    done
    return 1
}

# Sets jdk to one that can build bxor, or exits.
find_jdk() {
    search_jdk 25 && return
    echo "bxor: building needs a JDK 25, which was not found; install one, or use a release archive, which runs on Java 17" >&2
    exit 1
}

# Sets jdk to the one that runs the command, or exits. Unless JAVA_HOME says otherwise that is a 25, which is the fastest.
find_runtime() {
    jdk=${JAVA_HOME:-}
    if is_jdk "$jdk" 17 || search_jdk 25 || search_jdk 17; then return; fi
    echo "bxor: Java 17 or later was not found; install it, or set JAVA_HOME to it" >&2
    exit 1
}

# Whether the host's own JVM flags match one of the patterns. A file of flags may hold anything.
host_sets() {
    for pattern in "$@" ' @' Flags= VMOptionsFile=; do
        # shellcheck disable=SC2254 # It is meant as a pattern.
        case " ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-} ${BXOR_OPTS:-}" in *$pattern*) return 0 ;; esac
    done
    return 1
}

host_sets_class_archive() { host_sets -Xshare Shared AOT Archive; }

# Sets jvm_flags to ours, less any that would override the host's or clash with them.
choose_flags() {
    jvm_flags=--enable-native-access=ALL-UNNAMED
    # Serial GC starts soonest, and a small young generation keeps long streams from growing the process.
    if ! host_sets 'Use*GC' AggressiveHeap; then
        jvm_flags="$jvm_flags -XX:+UseSerialGC"
        host_sets -Xmn NewSize NewRatio || jvm_flags="$jvm_flags -XX:MaxNewSize=16m"
    fi
    host_sets PerfData || jvm_flags="$jvm_flags -XX:-UsePerfData"
    # A class archive that does not fit only costs time.
    if ! host_sets -Xlog; then
        jvm_flags="$jvm_flags -Xlog:cds*=off"
        [ "$jdk_version" -lt 25 ] || jvm_flags="$jvm_flags,aot*=off"
    fi
}

# Archives the classes that the jars in folder $1 load at start-up, as the file $2, in the folder $2.busy. A failure only costs time later.
# It is a static archive, because the newer kinds leave out picocli's old class files.
# shellcheck disable=SC2086 # The flags are several words.
archive_classes() (
    for jar in "$1"/bxor-cli-*.jar; do :; done
    set -f
    unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS BXOR_OPTS
    choose_flags
    [ -d "$2.busy" ] && work=$(mktemp -d "$2.busy/XXXXXX") || exit 0
    ${nice:-} "$jdk/bin/java" $jvm_flags "-XX:DumpLoadedClassList=$work/list" -cp "$jar" org.bxor.cli.StartupTraining "$work" &&
        ${nice:-} "$jdk/bin/java" $jvm_flags -Xshare:dump "-XX:SharedClassListFile=$work/list" \
            "-XX:SharedArchiveFile=$work/archive" -cp "$jar" &&
        mv -f "$work/archive" "$2" && work=$2.busy
    rm -rf "$work"
) </dev/null >/dev/null 2>&1

# Sets archive to the class archive, in the folder $2, for this JDK and the jars in folder $1.
name_archive() {
    key=$(ls -lnL "$jdk/release" "$1"/bxor-*.jar)
    archive=$2/$(echo "$key" | cksum | tr ' ' -).classes.jsa
}

# Makes the archive from the jars in folder $1 once this process has ended, in the background and at the lowest priority.
# It takes some seconds and 200 MB, so a small board goes without. An attempt that fails or is stopped is made again after an hour.
archive_later() {
    if [ -r /proc/meminfo ]; then
        while read -r key kibibytes _; do
            [ "$key" != MemTotal: ] || [ "$kibibytes" -gt 1500000 ] || return 0
        done </proc/meminfo
    fi
    mkdir -p "${archive%/*}" || return 0
    [ ! -d "$archive.busy" ] || find "$archive.busy" -prune -mmin +60 -exec rm -rf {} +
    mkdir "$archive.busy" || return 0
    (
        cd / || exit
        while kill -0 $$; do sleep 1; done
        nice="nice -n 19" archive_classes "$1" "$archive"
    ) &
} </dev/null >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&-

# Runs the command from the jars in folder $1, with a class archive from the folder $2, on the remaining arguments.
run_bxor() {
    find_runtime
    for jar in "$1"/bxor-cli-*.jar; do :; done
    name_archive "$1" "$2"
    if host_sets_class_archive; then
        archive=
    elif [ ! -s "$archive" ]; then
        archive_later "$1" || true
    fi
    shift 2
    set -- -jar "$jar" "$@"
    choose_flags
    [ -s "$archive" ] && set -- "-XX:SharedArchiveFile=$archive" "$@"
    # In the POSIX locale Java cannot open a file whose name is not ASCII. It is in that locale too if any that the
    # environment names is not installed, and then the locale command complains.
    case $(locale charmap 2>&1) in '' | *' '* | ANSI_X3.4* | *ASCII) export LC_ALL=C.UTF-8 ;; esac
    { true 3<&0; } 2>/dev/null || set -- -Dbxor.stdin.closed=true "$@"
    terminal=false
    [ -t 2 ] && terminal=true
    # The JVM prints on descriptor 1, so that becomes stderr. The command gets stdout under a number that is free.
    { true 3>&2; } || exec 2>/dev/null
    for number in 9 8 7 6 5 4 3; do
        [ ! -e "/dev/fd/$number" ] || continue
        # If stdout is closed, writing to it must still fail.
        if { true 3>&1; } 2>/dev/null; then eval "exec $number>&1"; else eval "exec $number</dev/null"; fi
        exec >&2
        set -- "-Dbxor.stdout=$number" "$@"
        break
    done
    set -f
    # shellcheck disable=SC2086 # The flags are several words.
    exec "$jdk/bin/java" $jvm_flags "-Dbxor.terminal=$terminal" ${BXOR_OPTS:-} "$@"
}
