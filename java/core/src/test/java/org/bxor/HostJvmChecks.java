package org.bxor;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.erasure.ErasureCodec;
import org.bxor.erasure.Parity;

/** A child JVM's main class, for any supported Java. It prints {@code kept} if a promise to the host holds, and else throws. */
public final class HostJvmChecks {
    @SuppressWarnings("UnusedVariable") // It keeps the JIT from removing the allocations.
    private static volatile Object dropped;

    private HostJvmChecks() {}

    public static void main(String[] args) throws Exception {
        switch (args[0]) {
            case "pressure" -> codeUnderPressure();
            case "cut-file" -> cutAMappedFile();
            case "loaders" -> discardLoaders();
            case "safepoints" -> interruptALongCall();
            case "new-matrix" -> boxNoVectors();
            default -> allocateNothing(Kernel.valueOf(args[0]));
        }
        System.out.println("kept");
    }

    private static void check(boolean holds, Object what) {
        if (!holds) {
            throw new AssertionError(what);
        }
    }

    /** Three threads code young arrays while four others fill the heap. */
    private static void codeUnderPressure() throws Exception {
        long end = System.nanoTime() + 2_500_000_000L;
        List<Callable<Void>> work = new ArrayList<>();
        for (int thread = 0; thread < 7; thread++) {
            Random random = new Random(thread);
            work.add(thread < 3 ? () -> code(random, end) : () -> allocate(random, end));
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (Future<Void> thread : threads.invokeAll(work)) {
                thread.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private static Void code(Random random, long end) {
        ErasureCodec codec = ErasureCodec.of(Parity.CAUCHY, 20, 4, Kernel.NATIVE);
        byte[][] right = new byte[24][random.nextBoolean() ? 65_536 : 200_000];
        Stream.of(right).forEach(random::nextBytes);
        ErasureCodec.of(Parity.CAUCHY, 20, 4, Kernel.SCALAR).encode(right);
        do {
            byte[][] shards = new byte[24][];
            Arrays.setAll(shards, shard -> shard < 20 ? right[shard].clone() : new byte[right[0].length]);
            for (int call = 0; call < 20; call++) {
                Arrays.fill(shards[20 + call % 4], (byte) call);
                codec.encode(shards);
                check(Arrays.equals(shards[20 + call % 4], right[20 + call % 4]), "wrong parity");
            }
            check(Arrays.deepEquals(shards, right), "wrong shards");
        } while (System.nanoTime() < end);
        return null;
    }

    private static Void allocate(Random random, long end) {
        byte[][] held = new byte[64][];
        while (System.nanoTime() < end) {
            held[random.nextInt(held.length)] = new byte[random.nextInt(500_000)];
        }
        dropped = held;
        return null;
    }

    private static void cutAMappedFile() throws IOException {
        Codec codec = Codec.of(BalancedCode.forPaths(3), Kernel.NATIVE);
        codec.warmUp();
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("bxor", ""),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            ByteBuffer mapped = file.map(FileChannel.MapMode.READ_WRITE, 0, 6 << 16);
            file.truncate(4096);
            ByteBuffer direct = ByteBuffer.allocateDirect(6 << 16);
            for (ByteBuffer view : List.of(mapped, mapped.slice(), mapped.duplicate(), mapped.asReadOnlyBuffer())) {
                checkFault(() -> codec.encode(view, direct));
                checkFault(() ->
                        codec.encode(parts(i -> view.slice(0, 1 << 16)), parts(i -> direct.slice(i << 16, 1 << 16))));
            }
            checkFault(() -> codec.encode(direct, mapped.slice()));
        }
    }

    private static ByteBuffer[] parts(IntFunction<ByteBuffer> maker) {
        ByteBuffer[] parts = new ByteBuffer[6];
        Arrays.setAll(parts, maker);
        return parts;
    }

    private static void checkFault(Runnable call) {
        boolean wasReported = false;
        try {
            call.run();
            // Some JVMs throw at their next chance.
            Thread.onSpinWait();
            Thread.getAllStackTraces();
        } catch (InternalError fault) {
            wasReported = true;
        }
        check(wasReported, "a file that was cut short went unnoticed");
    }

    /** An application's own. */
    public static final class Application implements Runnable {
        static final Codec CODEC = Codec.of(BalancedCode.forPaths(3), Kernel.NATIVE);

        @Override
        public void run() {
            CODEC.warmUp();
            CODEC.encode(new byte[6][300], new byte[6][300]);
            CODEC.encode(ByteBuffer.allocateDirect(600), ByteBuffer.allocateDirect(600));
        }
    }

    private static void discardLoaders() throws Exception {
        URL[] path = Stream.of(HostJvmChecks.class, Codec.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        List<ClassLoader> loaders = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
                ((Runnable) loader.loadClass(Application.class.getName())
                                .getConstructor()
                                .newInstance())
                        .run();
                loaders.add(loader);
            }
        }
        check(
                mappings(" r-xp .*libbxor.*") == 20 && mappings(" r-xp 0+ 00:00 0 *") > 0,
                "the loaders lack their libraries");
        dropped = loaders;
        loaders.clear();
        check(
                Collector.eventually(() -> mappings("libbxor.*") + mappings(" r-xp 0+ 00:00 0 *") == 0),
                "libraries or their code stay mapped");
    }

    private static long mappings(String ending) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.matches(".*" + ending))
                .count();
    }

    /** A safepoint must end between the first byte of a long call and its last. */
    private static void interruptALongCall() throws InterruptedException {
        Codec codec = Codec.of(BalancedCode.random(32, 5, 1), Kernel.NATIVE);
        for (Form form : List.of(Form.ONE_ARRAY, Form.HEAP_BUFFERS, Form.DIRECT_BUFFERS)) {
            byte[] ones = new byte[32 << 21];
            Arrays.fill(ones, (byte) 1);
            Object[] given = form.holding(new byte[][] {ones, new byte[ones.length]}, 1);
            ByteBuffer out = Form.view(given[1]);
            boolean yielded = false;
            for (int attempt = 0; attempt < 30 && !yielded; attempt++) {
                out.put(0, (byte) 0).put(ones.length - 1, (byte) 0);
                Thread worker = new Thread(() -> codec.decode((ByteBuffer) given[0], (ByteBuffer) given[1]));
                worker.start();
                while (worker.isAlive() && !yielded) {
                    boolean hadBegun = out.get(0) != 0;
                    Thread.getAllStackTraces();
                    yielded = hadBegun && out.get(ones.length - 1) == 0;
                }
                worker.join();
            }
            check(yielded, form + " held the JVM up");
        }
    }

    private static void allocateNothing(Kernel kernel) {
        Codec codec = Codec.of(BalancedCode.forPaths(3), kernel);
        ErasureCodec erasure = ErasureCodec.of(Parity.CAUCHY, 4, 2, kernel);
        codec.warmUp();
        erasure.warmUp();
        Map<String, Runnable> calls = new LinkedHashMap<>();
        for (int size : new int[] {256, 4096}) {
            for (Form form : Form.supported()) {
                Object[] in = form.holding(new byte[6][size], 6);
                Object[] out = form.holding(new byte[6][size], 0);
                Object[] whole = form.holding(new byte[2][6 * size], 1);
                Map<String, Runnable> ofForm = FormCalls.on(codec, erasure, in, out, whole);
                // Every form runs first, since C2 removes fewer allocations once it has seen them all.
                ofForm.values().forEach(call -> garbageOf(call, 3000));
                if (form != Form.READ_ONLY_INPUTS) {
                    ofForm.forEach((name, call) -> calls.put(form + " " + size + " " + name, call));
                }
            }
        }
        // End to end, these become segments.
        String wrapped = kernel == Kernel.VECTOR
                ? "(ARRAYS|.*BUFFERS|ONE_ARRAY|SHARED).*whole"
                : "(ARRAYS|HEAP_BUFFERS|ONE_ARRAY).*whole";
        calls.keySet().removeIf(name -> kernel != Kernel.SCALAR && name.matches(wrapped));
        check(calls.size() > 20, calls.keySet());
        for (int round = 0; round < 40 && !calls.isEmpty(); round++) {
            calls.values().removeIf(call -> garbageOf(call, 5000) < 5000);
        }
        calls.forEach((name, call) -> System.out.println(name + ": " + garbageOf(call, 1000) / 1000 + " bytes a call"));
        check(calls.isEmpty(), "some calls allocate");
    }

    /** The second matrix has steps of other lengths, so the interpreter is compiled again, after the vector loops. */
    private static void boxNoVectors() {
        for (int packets : new int[] {12, 32}) {
            Codec codec = Codec.of(BalancedCode.random(packets, 5, 1), Kernel.VECTOR);
            codec.warmUp();
            byte[][] in = new byte[packets][1408];
            byte[][] out = new byte[packets][1408];
            Runnable call = () -> codec.encode(in, out);
            garbageOf(call, 200_000);
            check(
                    IntStream.range(0, 40).anyMatch(round -> garbageOf(call, 5000) < 5000),
                    "vectors are boxed at n = " + packets);
        }
    }

    private static long garbageOf(Runnable call, int count) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < count; i++) {
            call.run();
        }
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
