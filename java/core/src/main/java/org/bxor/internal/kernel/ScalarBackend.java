package org.bxor.internal.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.bxor.internal.program.Program;

/** The kernel in plain Java. */
public final class ScalarBackend implements Backend {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    @Override
    public Routine interpret(Program program) {
        return new JavaTable(program, ScalarBackend::runSteps);
    }

    private static void runSteps(int[] words, byte[] work, int length) {
        for (int step = 0; step < words.length; step += 2 + words[step]) {
            for (int at = 0; at < length; at += 4 * Long.BYTES) {
                long a = 0;
                long b = 0;
                long c = 0;
                long d = 0;
                for (int i = step + 2; i < step + 2 + words[step]; i++) {
                    int operand = words[i] + at;
                    a ^= (long) WORD.get(work, operand);
                    b ^= (long) WORD.get(work, operand + 8);
                    c ^= (long) WORD.get(work, operand + 16);
                    d ^= (long) WORD.get(work, operand + 24);
                }
                int target = words[step + 1] + at;
                WORD.set(work, target, a);
                WORD.set(work, target + 8, b);
                WORD.set(work, target + 16, c);
                WORD.set(work, target + 24, d);
            }
        }
    }
}
