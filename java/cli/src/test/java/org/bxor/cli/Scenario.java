package org.bxor.cli;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;
import org.bxor.internal.background.Tuner;
import org.bxor.packet.PacketDecoder;
import org.bxor.packet.PacketEncoder;

/** A child JVM's main class. It sets a scene, checks bytes against a plain reference, and then runs bxor kernels. */
@SuppressWarnings("deprecation") // What was released must keep working.
public final class Scenario {
    private Scenario() {}

    public static void main(String[] args) throws Throwable {
        switch (args[0]) {
            case "no-executable-memory" -> refuseExecutableMemory();
            case "two-loaders" -> {
                for (int i = 0; i < 2; i++) {
                    System.err.println(inLoaderOfItsOwn("checkBytes").result);
                }
            }
            case "unload" ->
                System.err.println(isUnloaded(inLoaderOfItsOwn("heatStaticCodec").loader) ? "unloaded" : "still held");
            case "closed-while-tuning" -> inLoaderOfItsOwn("failTuningBeforeAndAfterClosing");
            case "bursts" -> System.err.println(burstsAreRight() ? "all bursts were right" : "a burst was wrong");
            case "packets" -> streamPackets();
            default -> {}
        }
        System.err.println(checkBytes());
        Bxor.main(new String[] {"kernels", "--json"});
    }

    /** Runs past the point where code is generated. */
    public static String checkBytes() {
        Codec codec = Codec.of(BalancedCode.forPaths(3));
        int size = 200;
        byte[] source = new byte[6 * size];
        new Random(1).nextBytes(source);
        byte[] expected = new byte[source.length];
        for (int i = 0; i < expected.length; i++) {
            for (int column = 0; column < 6; column++) {
                expected[i] ^= codec.code().encoding().get(i / size, column) ? source[column * size + i % size] : 0;
            }
        }
        boolean right = IntStream.range(0, 1500).allMatch(_ -> {
            byte[] coded = new byte[source.length];
            codec.encode(source, coded);
            return Arrays.equals(coded, expected);
        });
        return (right ? "right" : "wrong") + " bytes on " + codec.kernel();
    }

    /** An application's own. */
    private static final class Application {
        static final Codec CODEC = Codec.of(BalancedCode.forPaths(3), Kernel.valueOf(System.getProperty("kernel")));
    }

    public static void heatStaticCodec() {
        for (int i = 0; i < 20_000; i++) {
            Application.CODEC.encode(new byte[6 * 300], new byte[6 * 300]);
            Application.CODEC.decode(new byte[6][300], new byte[6][300]);
        }
        Application.CODEC.warmUp();
    }

    /** The second job fails as one does whose jar is closed while a class is read from it. */
    public static void failTuningBeforeAndAfterClosing() throws IOException {
        Tuner.finish(() -> {
            throw new IllegalStateException("a real fault");
        });
        ((URLClassLoader) Scenario.class.getClassLoader()).close();
        Tuner.finish(() -> {
            throw new IllegalStateException("zip file closed");
        });
    }

    private static boolean isUnloaded(WeakReference<ClassLoader> loader) throws InterruptedException {
        for (int i = 0; i < 200 && !loader.refersTo(null); i++) {
            System.gc();
            Thread.sleep(50);
        }
        return loader.refersTo(null);
    }

    /** The code is large, so that every kernel needs scratch memory for it. */
    private static boolean burstsAreRight() throws Exception {
        BalancedCode code = BalancedCode.random(128, 5, 1);
        byte[][] source = new byte[128][700];
        Arrays.stream(source).forEach(new Random(3)::nextBytes);
        boolean right = true;
        for (Kernel kernel :
                Stream.of(Kernel.values(), Kernel.values()).flatMap(Stream::of).toList()) {
            Codec codec = Codec.of(code, kernel);
            Callable<Boolean> roundTrips = () -> IntStream.range(0, 15).allMatch(_ -> {
                byte[][] coded = new byte[128][700];
                byte[][] decoded = new byte[128][700];
                codec.encode(source, coded);
                codec.decode(coded, decoded);
                return Arrays.deepEquals(source, decoded);
            });
            try (ExecutorService threads = Executors.newFixedThreadPool(48)) {
                for (Future<Boolean> thread : threads.invokeAll(Collections.nCopies(48, roundTrips))) {
                    right &= thread.get();
                }
            }
        }
        return right;
    }

    private record Outcome(Object result, WeakReference<ClassLoader> loader) {}

    private static Outcome inLoaderOfItsOwn(String method) throws Exception {
        URL[] path = Stream.of(Scenario.class, Codec.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
            return new Outcome(
                    loader.loadClass(Scenario.class.getName()).getMethod(method).invoke(null),
                    new WeakReference<>(loader));
        }
    }

    /** 400 MB, of which every tenth message loses a packet and so never finishes. */
    private static void streamPackets() {
        byte[] message = new byte[100_000];
        new Random(2).nextBytes(message);
        AtomicInteger intact = new AtomicInteger();
        PacketEncoder encoder = new PacketEncoder(Codec.of(BalancedCode.forPaths(3)), 1, 1200);
        PacketDecoder decoder =
                new PacketDecoder(decoded -> intact.addAndGet(Arrays.equals(decoded.bytes(), message) ? 1 : 0));
        for (int number = 0; number < 4000; number++) {
            encoder.encode(message).stream()
                    .skip(number % 10 == 0 ? 1 : 0)
                    .forEach(packet -> decoder.accept(packet.bytes()));
        }
        System.err.println(intact + " messages");
    }

    /** As SELinux or systemd would, by a seccomp filter on this thread. The JVM maps its own code in another way. */
    private static void refuseExecutableMemory() throws Throwable {
        long mprotect = System.getProperty("os.arch").equals("aarch64") ? 226 : 10;
        long readAndExecute = 5;
        long loadWord = 0x20;
        long ifEqual = 0x15;
        long give = 0x06;
        // Each instruction is its code, how far to jump if not equal (at bit 24), and a constant (at bit 32).
        MemorySegment filter = Arena.global()
                .allocateFrom(
                        JAVA_LONG,
                        loadWord,
                        ifEqual | 3L << 24 | mprotect << 32,
                        loadWord | 32L << 32,
                        ifEqual | 1L << 24 | readAndExecute << 32,
                        give | 0x0005_000DL << 32,
                        give | 0x7FFF_0000L << 32);
        MemorySegment program = Arena.global().allocateFrom(JAVA_LONG, 6, filter.address());
        Linker linker = Linker.nativeLinker();
        MethodHandle prctl = linker.downcallHandle(
                linker.defaultLookup().findOrThrow("prctl"),
                FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG),
                Linker.Option.firstVariadicArg(1));
        int noNewPrivileges = 38;
        int setSeccomp = 22;
        if ((int) prctl.invokeExact(noNewPrivileges, 1L, 0L, 0L, 0L) != 0
                || (int) prctl.invokeExact(setSeccomp, 2L, program.address(), 0L, 0L) != 0) {
            throw new IllegalStateException("seccomp is not available");
        }
    }
}
