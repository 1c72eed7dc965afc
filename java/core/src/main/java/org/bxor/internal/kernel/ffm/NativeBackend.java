package org.bxor.internal.kernel.ffm;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.bxor.internal.kernel.Backend;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Probe;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.Program;
import org.bxor.internal.program.Steps;
import org.bxor.internal.program.Table;
import org.jspecify.annotations.Nullable;

/** The kernel in C, on one instruction set. */
public final class NativeBackend implements Backend {
    private final InstructionSet instructions;

    /** Made when first needed, since its self-test takes some milliseconds. */
    private volatile @Nullable NativeProducts products;

    public NativeBackend(InstructionSet instructions) {
        if (!supported().contains(instructions)) {
            throw new IllegalArgumentException("this CPU lacks " + instructions);
        }
        this.instructions = instructions;
    }

    /** The instruction sets that this CPU has. The native library must have loaded. */
    public static List<InstructionSet> supported() {
        int mask = NativeCalls.supported();
        List<InstructionSet> supported = new ArrayList<>();
        for (InstructionSet set : InstructionSet.values()) {
            if ((mask >> set.id() & 1) != 0) {
                supported.add(set);
            }
        }
        return supported;
    }

    public static Probe probe() {
        try {
            NativeLibrary.load();
            List<InstructionSet> supported = supported();
            if (supported.isEmpty()) {
                return Probe.refused("this CPU, or its operating system, lacks AVX2");
            }
            String wanted = System.getProperty("bxor.isa", supported.getLast().toString());
            for (InstructionSet set : supported) {
                if (set.toString().equals(wanted)) {
                    NativeBackend backend = new NativeBackend(set);
                    return Probe.selfTested(backend, backend::describe);
                }
            }
            return Probe.refused("-Dbxor.isa asks for " + wanted + ", but this CPU has " + supported);
        } catch (IOException e) {
            return Probe.refused(String.valueOf(e.getMessage()));
        } catch (IllegalCallerException e) {
            String module =
                    Objects.requireNonNullElse(NativeBackend.class.getModule().getName(), "ALL-UNNAMED");
            return Probe.refused("native access is denied; start Java with --enable-native-access=" + module);
        } catch (RuntimeException | LinkageError e) {
            // Among these is the UnsupportedOperationException of a JVM with no linker.
            return Probe.refused("the library cannot be linked: " + Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    private String describe() {
        boolean generates = NativeRoutine.generated(Program.rowByRow(Probe.SAMPLE), null, 1, instructions)
                .isPresent();
        return "C through FFM, " + instructions
                + (generates ? ", generated code" : ", table-driven because executable memory is refused")
                + products().loop().map(loop -> ", parity by " + loop).orElse("");
    }

    @Override
    public Routine walk(Table table, int packetsPerBuffer) {
        return NativeRoutine.walking(table, packetsPerBuffer, instructions);
    }

    @Override
    public void run(Steps steps, MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length) {
        NativeRoutine.run(steps, instructions, in, inOffset, out, outOffset, length);
    }

    @Override
    public Routine tune(Program program, int packetsPerBuffer, CodeGeneration generating) {
        Table table = Table.quickest(program);
        Routine walking = walk(table, packetsPerBuffer);
        Optional<NativeRoutine> generated = generating != CodeGeneration.NEVER
                ? NativeRoutine.generated(program, table, packetsPerBuffer, instructions)
                : Optional.empty();

        generated.ifPresent(code -> code.checkAgainst(walking));
        return generated.isPresent() ? generated.get() : walking;
    }

    private NativeProducts products() {
        NativeProducts known = products;
        if (known == null) {
            known = new NativeProducts(instructions);
            products = known;
        }
        return known;
    }

    @Override
    public Routine multiply(ByteMatrix matrix) {
        Routine inC = products().fromTables(matrix);
        return inC != null ? inC : Backend.super.multiply(matrix);
    }

    @Override
    public Routine tune(ByteMatrix matrix, CodeGeneration generating) {
        Optional<Routine> generated =
                generating != CodeGeneration.NEVER ? products().generated(matrix) : Optional.empty();
        return generated.orElseGet(() -> multiply(matrix));
    }
}
