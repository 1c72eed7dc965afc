package org.bxor.cli.contest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bxor.Kernel;
import org.bxor.cli.terminal.Words;
import org.bxor.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * Names a contender, and how its JVM starts. This is the one list of them, for the command and the benchmarks.
 *
 * @param name that of a kernel, of one of ISA-L's functions, or of a user's file without its ending
 * @param isa for the native kernel, or null for the JVM's choice
 * @param calls the same
 */
public record Entrant(
        String name,
        @Nullable String isa,
        @Nullable String calls,
        @Nullable Path file) {
    public static final List<String> INSTRUCTION_SETS = List.of("avx2", "avx512", "neon", "neon_eor3");
    public static final List<String> CALLS = List.of("ffm", "jni");
    static final String VECTORS = "jdk.incubator.vector";

    private static final List<String> ISAL = List.of("xor_gen", "ec_encode_data");
    private static final boolean HAS_FFM = Runtime.version().feature() >= 22;

    /** The native kernel gets an entrant for each instruction set and kind of call that is named. */
    public static List<Entrant> of(Kernel kernel, List<String> sets, List<String> calls) {
        List<Entrant> entrants = new ArrayList<>();
        for (int set = 0; set < (kernel == Kernel.NATIVE ? Math.max(1, sets.size()) : 1); set++) {
            for (int call = 0; call < (kernel == Kernel.NATIVE ? Math.max(1, calls.size()) : 1); call++) {
                boolean isNative = kernel == Kernel.NATIVE;
                entrants.add(new Entrant(
                        Words.name(kernel),
                        isNative && !sets.isEmpty() ? sets.get(set) : null,
                        isNative && !calls.isEmpty() ? calls.get(call) : null,
                        null));
            }
        }
        return entrants;
    }

    public static Entrant of(Path file) {
        return new Entrant(String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", ""), null, null, file);
    }

    /** None if ISA-L cannot be called here. */
    public static List<Entrant> ofIsal() {
        return HAS_FFM && Isal.isInstalled()
                ? ISAL.stream().map(name -> new Entrant(name, null, null, null)).toList()
                : List.of();
    }

    public static String describeIsal() throws IOException {
        return !ofIsal().isEmpty()
                ? "ISA-L " + Isal.description()
                : HAS_FFM ? "ISA-L is not installed" : "ISA-L is measured only from Java 22";
    }

    /** Reads a name such as scalar, native, native-jni, native-avx2-ffm or xor_gen, or the path of a user's kernel. */
    public static Entrant parse(String text) {
        Matcher parts = Pattern.compile("native(?:-(" + String.join("|", INSTRUCTION_SETS) + "))?(?:-(ffm|jni))?")
                .matcher(text);
        if (parts.matches()) {
            return new Entrant("native", parts.group(1), parts.group(2), null);
        }
        if (ISAL.contains(text) || List.of("vector", "scalar").contains(text)) {
            return new Entrant(text, null, null, null);
        }
        if (!Files.isRegularFile(Path.of(text))) {
            throw new IllegalArgumentException(Printable.quoted(text)
                    + " is no file, and none of native[-ISA][-ffm|-jni], vector, scalar, xor_gen and ec_encode_data");
        }
        return of(Path.of(text));
    }

    public boolean isIsal() {
        return file == null && ISAL.contains(name);
    }

    private boolean isSource() {
        return file != null && file.toString().toLowerCase(Locale.ROOT).endsWith(".java");
    }

    /** The layout that it gets where this one is asked for. */
    public BufferLayout layoutFor(BufferLayout asked) {
        return isSource()
                ? BufferLayout.ARRAYS
                : (file == null && !isIsal()) || !asked.isOnHeap()
                        ? asked
                        : asked == BufferLayout.ARRAY ? BufferLayout.DIRECT : BufferLayout.SEPARATE;
    }

    /** They must be set before a kernel is first used. */
    public Map<String, String> properties() {
        Map<String, String> properties = new LinkedHashMap<>();
        if (isa != null) {
            properties.put("bxor.isa", isa);
        }
        if (calls != null) {
            properties.put("bxor.calls", calls);
        }
        return properties;
    }

    boolean mayUseVectors() {
        return file == null ? name.equals("vector") : isSource();
    }

    /** Loads it into this JVM. Java source is compiled into the folder. */
    public Contender load(Path folder) throws IOException, ClassNotFoundException {
        if (file == null) {
            return isIsal()
                    ? new IsalKernel(name.equals(ISAL.get(0)))
                    : new OurKernel(Kernel.valueOf(name.toUpperCase(Locale.ROOT)));
        }
        if (isSource()) {
            if (ModuleLayer.boot().findModule("java.compiler").isEmpty()) {
                throw new ContenderFailure("this Java has no compiler; set JAVA_HOME to a JDK");
            }
            return SourceKernel.compile(file, Files.createDirectories(folder.resolve("classes")));
        }
        if (file.toString().matches(".*\\.(c|cc|cpp)")) {
            throw new ContenderFailure("it is source; build a shared library first, as with cc -O2 -shared -fPIC");
        }
        if (!HAS_FFM) {
            throw new ContenderFailure("a shared library needs Java 22 or newer; set JAVA_HOME to one");
        }
        return LibraryKernel.load(file);
    }

    @Override
    public String toString() {
        return file != null ? name : name + (isa == null ? "" : "-" + isa) + (calls == null ? "" : "-" + calls);
    }
}
