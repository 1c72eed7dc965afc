package org.bxor.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.Paper;
import org.bxor.Plain;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.scalar.ScalarBackend;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;
import org.junit.jupiter.api.Test;

class TiersTest {
    private static final BitMatrix MATRIX = Paper.example3().encoding();
    private static final byte[] PACKETS = Plain.bytes(12 * 100, 1);

    /** The scalar kernel, with a hook on its tuning. */
    private static KernelBackend tuning(Runnable hook) {
        return new KernelBackend() {
            @Override
            public Routine walk(StepTable table, int packetsPerBuffer) {
                return new ScalarBackend().walk(table, packetsPerBuffer);
            }

            @Override
            public Routine tune(XorProgram program, int packetsPerBuffer, CodeGeneration generating) {
                hook.run();
                return walk(StepTable.of(program), packetsPerBuffer);
            }
        };
    }

    private static TieredRoutine on(KernelBackend backend, CodeGeneration generating) {
        return new TieredRoutine(new XorRoutineSource(List.of(MATRIX), 1, backend), generating);
    }

    private static void call(TieredRoutine routine, int times) {
        byte[] expected = Plain.multiply(MATRIX, PACKETS);
        for (int i = 0; i < times; i++) {
            byte[] out = new byte[PACKETS.length];
            routine.run(PACKETS, 0, out, 0, 100);
            assertThat(out).isEqualTo(expected);
        }
    }

    @Test
    void aMatrixIsTunedOnceWhenHotOnADaemonThatEndsAndHoldsNobodyUp() throws Exception {
        BlockingQueue<Thread> tuners = new LinkedBlockingQueue<>();
        Semaphore gate = new Semaphore(0);
        TieredRoutine routine = on(
                tuning(() -> {
                    tuners.add(Thread.currentThread());
                    gate.acquireUninterruptibly();
                }),
                CodeGeneration.AUTO);
        call(routine, 900);
        assertThat(routine.isHot()).isFalse();
        Thread tuner;
        try {
            call(routine, 200);
            tuner = tuners.poll(1, TimeUnit.MINUTES);
            call(routine, 2000);
            assertThat(tuner.isDaemon()).isTrue();
            assertThat(tuner.getContextClassLoader()).isNull();
        } finally {
            gate.release(10);
        }
        routine.warmUp();
        call(routine, 2000);
        assertThat(tuners).isEmpty();
        tuner.join(120_000);
        assertThat(tuner.isAlive()).isFalse();
    }

    @Test
    void warmingUpAndAlwaysGeneratingBothTuneAtOnce() {
        AtomicInteger tunings = new AtomicInteger();
        on(tuning(tunings::incrementAndGet), CodeGeneration.AUTO).warmUp();
        assertThat(tunings).hasValue(1);
        call(on(tuning(tunings::incrementAndGet), CodeGeneration.ALWAYS), 2);
        assertThat(tunings).hasValue(2);
    }

    @Test
    void callersStayOnTheirCodeIfTuningFails() {
        TieredRoutine routine = on(
                tuning(() -> {
                    throw new IllegalStateException("a failure that this test provokes");
                }),
                CodeGeneration.AUTO);
        routine.warmUp();
        call(routine, 10);
    }

    @Test
    void aCallWithNoMemoryForScratchTakesASlowerWay() {
        KernelBackend starved =
                (table, packetsPerBuffer) -> new Routine(table.inputs(), table.outputs(), packetsPerBuffer) {
                    @Override
                    public void run(Buffers buffers) {
                        throw new OutOfMemoryError();
                    }
                };
        call(on(starved, CodeGeneration.AUTO), 3);
    }

    @Test
    void equalMatricesShareARoutineAndAFloodOfOthersPushesOutOnlyTheColdOnes() {
        RoutineCache cache = new RoutineCache(100_000);
        KernelBackend backend = new ScalarBackend();
        IntFunction<TieredRoutine> routine =
                seed -> cache.get(new XorRoutineSource(List.of(Plain.matrix(8, 8, 0.5, new Random(seed))), 1, backend));
        TieredRoutine hot = routine.apply(0);
        TieredRoutine cold = routine.apply(1);
        assertThat(routine.apply(1)).isSameAs(cold);
        hot.warmUp();
        assertThat(IntStream.range(2, 200).mapToObj(routine)).doesNotContain(hot, cold);
        assertThat(routine.apply(0)).isSameAs(hot);
        assertThat(routine.apply(1)).isNotSameAs(cold);
        IntStream.range(200, 300).forEach(seed -> routine.apply(seed).warmUp());
        assertThat(routine.apply(0)).isNotSameAs(hot);
    }
}
