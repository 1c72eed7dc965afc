package org.bxor.internal.kernel.natives;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.Memory;
import org.bxor.internal.kernel.Probe;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.ffm.FfmCalls;
import org.bxor.internal.kernel.jni.DirectBuffers;
import org.bxor.internal.kernel.jni.JniCalls;
import org.bxor.internal.kernel.jni.NativeCalls;
import org.bxor.internal.kernel.jni.NativeLibrary;
import org.bxor.internal.kernel.jni.PinnedArrays;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.ReusableStepTable;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;
import org.jspecify.annotations.Nullable;

/** The kernel in C, on one instruction set and through one kind of call. */
public final class NativeBackend implements KernelBackend {
    private final NativeCompiler compiler;

    /** Made when first needed, since its self-test takes some milliseconds. */
    private volatile @Nullable NativeProducts products;

    public NativeBackend(InstructionSet instructions, NativeCalls calls) {
        if (!supported().contains(instructions)) {
            throw new IllegalArgumentException("this CPU lacks " + instructions);
        }
        compiler = new NativeCompiler(instructions, calls);
    }

    /** The instruction sets that this CPU has. The native library must have loaded. */
    public static List<InstructionSet> supported() {
        int mask = NativeLibrary.supported();
        List<InstructionSet> supported = new ArrayList<>();
        for (InstructionSet set : InstructionSet.values()) {
            if ((mask >> set.id() & 1) != 0) {
                supported.add(set);
            }
        }
        return supported;
    }

    /** The kinds of call that work in this JVM, the fastest first. The native library must have loaded. */
    public static List<NativeCalls> supportedCalls() {
        try {
            return Memory.HAS_SEGMENTS ? List.of(FfmCalls.INSTANCE, JniCalls.INSTANCE) : List.of(JniCalls.INSTANCE);
        } catch (LinkageError hasNoLinker) {
            return List.of(JniCalls.INSTANCE);
        }
    }

    private static @Nullable NativeCalls callsNamed(@Nullable String name) {
        // Asking for JNI spares the time that linking FFM takes.
        for (NativeCalls calls : "jni".equalsIgnoreCase(name) ? List.of(JniCalls.INSTANCE) : supportedCalls()) {
            if (name == null || name.equalsIgnoreCase(calls.toString())) {
                return calls;
            }
        }
        return null;
    }

    public static Probe probe() {
        try {
            NativeLibrary.load();
            List<InstructionSet> supported = supported();
            if (supported.isEmpty()) {
                return Probe.refused("this CPU, or its operating system, lacks AVX2");
            }
            String kind = System.getProperty("bxor.calls");
            NativeCalls calls = callsNamed(kind);
            if (calls == null) {
                return Probe.refused("-Dbxor.calls asks for " + kind + ", but this JVM has " + supportedCalls());
            }
            String wanted = System.getProperty(
                    "bxor.isa", supported.get(supported.size() - 1).toString());
            for (InstructionSet set : supported) {
                if (set.toString().equals(wanted)) {
                    NativeBackend backend = new NativeBackend(set, calls);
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
            return Probe.refused("the library cannot be linked: " + Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    private String describe() {
        boolean isOff = CodeGeneration.CONFIGURED == CodeGeneration.NEVER;
        boolean generates = !isOff
                && compiler.generated(XorProgram.rowByRow(Probe.SAMPLE), 1).isPresent();
        return "C through " + compiler.calls() + ", " + compiler.set()
                + (generates
                        ? ", generated code"
                        : ", table-driven because "
                                + (isOff ? "of -Dbxor.generate=never" : "executable memory is refused"))
                + products().loop().map(loop -> ", parity by " + loop).orElse("")
                + (PinnedArrays.IS_SAFE ? "" : ", separate arrays copied")
                + (DirectBuffers.ARE_READABLE ? "" : ", direct buffers copied");
    }

    @Override
    public Routine walk(StepTable table, int packetsPerBuffer) {
        return compiler.walking(table, packetsPerBuffer);
    }

    @Override
    public OneShot walk(ReusableStepTable steps) {
        return compiler.walking(steps);
    }

    @Override
    public Routine tune(XorProgram program, int packetsPerBuffer, CodeGeneration generating) {
        Routine walking = walk(StepTable.quickest(program), packetsPerBuffer);
        Optional<NativeRoutine> generated =
                generating != CodeGeneration.NEVER ? compiler.generated(program, packetsPerBuffer) : Optional.empty();

        generated.ifPresent(code -> CodeCheck.compare(code, walking, program, packetsPerBuffer));
        return generated.isPresent() ? generated.get() : walking;
    }

    private NativeProducts products() {
        NativeProducts known = products;
        if (known == null) {
            known = new NativeProducts(compiler);
            products = known;
        }
        return known;
    }

    @Override
    public Routine multiply(ByteMatrix matrix) {
        Routine inC = products().fromTables(matrix);
        return inC != null ? inC : KernelBackend.super.multiply(matrix);
    }

    @Override
    public Routine tune(ByteMatrix matrix, CodeGeneration generating) {
        Optional<Routine> generated =
                generating != CodeGeneration.NEVER ? products().generated(matrix) : Optional.empty();
        return generated.orElseGet(() -> multiply(matrix));
    }

    /** GFNI multiplies as fast as it XORs, and the code that is generated for AVX2 is an XOR program already. */
    @Override
    public boolean gainsBySplitting() {
        FieldLoop loop = products().loop().orElse(null);
        return loop == FieldLoop.NIBBLES_AVX512 || loop == FieldLoop.NIBBLES_NEON;
    }

    @Override
    public @Nullable Predicate<Buffers> matching(ByteMatrix matrix) {
        FieldLoop loop = products().loop().orElse(null);
        if (loop == null) {
            return null;
        }
        Routine comparison = compiler.multiplying(matrix, matrix.columns(), loop, FieldUse.COMPARE);
        return buffers -> {
            comparison.run(buffers);
            return !buffers.hasDifference();
        };
    }

    @Override
    public @Nullable Routine addingInto(ByteMatrix column, int inputs) {
        FieldLoop loop = products().loop().orElse(null);
        return loop == null ? null : compiler.multiplying(column, inputs, loop, FieldUse.ADD_INTO);
    }
}
