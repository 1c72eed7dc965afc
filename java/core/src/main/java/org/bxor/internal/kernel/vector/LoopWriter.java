package org.bxor.internal.kernel.vector;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.program.XorProgram;

/** Writes a small program as a class with one loop along the packets, in which every value stays in a local. */
final class LoopWriter {
    /** What the class implements. It computes {@code length} bytes, a whole number of turns. If it picks its inputs,
     * their packets are listed in {@code picks} from {@code firstPick} on. */
    interface Loop {
        void run(
                MemorySegment in,
                MemorySegment out,
                long inOffset,
                long outOffset,
                long stride,
                long length,
                int[] picks,
                int firstPick);
    }

    private static final String API = "jdk.incubator.vector.";
    // Bytes, because C2 has no intrinsic for a vector of longs on a byte array.
    private static final ClassDesc VECTOR = ClassDesc.of(API + "ByteVector");
    private static final ClassDesc SPECIES = ClassDesc.of(API + "VectorSpecies");
    private static final ClassDesc SEGMENT = ClassDesc.of(MemorySegment.class.getName());
    private static final ClassDesc ORDER = ClassDesc.of(ByteOrder.class.getName());
    private static final MethodTypeDesc RUN = MethodTypeDesc.of(
            CD_void, SEGMENT, SEGMENT, CD_long, CD_long, CD_long, CD_long, CD_int.arrayType(), CD_int);

    // The parameters. Each segment's offset comes two after it.
    private static final int IN = 0;
    private static final int OUT = 1;
    private static final int STRIDE = 4;
    private static final int LENGTH = 5;
    private static final int PICKS = 6;
    private static final int FIRST_PICK = 7;

    private final XorProgram program;
    private final boolean picksInputs;
    private final boolean slices;
    private final CodeBuilder code;
    private final int counter;
    private final int length;
    private final List<Integer> inputLocals = new ArrayList<>();
    private final List<Integer> outputLocals = new ArrayList<>();
    private final Map<Integer, Integer> localOfValue = new HashMap<>();

    private LoopWriter(XorProgram program, boolean picksInputs, boolean allNative, CodeBuilder code) {
        slices = picksInputs && allNative;
        this.picksInputs = picksInputs;
        this.program = program;
        this.code = code;
        counter = code.allocateLocal(TypeKind.LONG);
        length = code.parameterSlot(LENGTH);
    }

    /** The bytes of each packet that one turn of the loop computes. */
    static int turnBytes(boolean picksInputs) {
        return picksInputs ? Routine.LINE : VectorBackend.WIDTH;
    }

    static Loop define(XorProgram program, boolean picksInputs, boolean allNative) {
        ClassDesc name = ClassDesc.of(LoopWriter.class.getPackageName(), "GeneratedLoop");
        return instantiate(ClassFile.of()
                .build(
                        name,
                        type -> type.withFlags(ClassFile.ACC_FINAL)
                                .withInterfaceSymbols(ClassDesc.of(Loop.class.getName()))
                                .withMethodBody(
                                        INIT_NAME,
                                        MTD_void,
                                        ClassFile.ACC_PUBLIC,
                                        code -> code.aload(0)
                                                .invokespecial(CD_Object, INIT_NAME, MTD_void)
                                                .return_())
                                .withMethodBody(
                                        "run",
                                        RUN,
                                        ClassFile.ACC_PUBLIC,
                                        code -> new LoopWriter(program, picksInputs, allNative, code).writeLoop())));
    }

    /** As a hidden class, which the JVM unloads once it is unreachable. */
    private static Loop instantiate(byte[] classFile) {
        try {
            return (Loop) MethodHandles.lookup()
                    .defineHiddenClass(classFile, true)
                    .lookupClass()
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("a generated class does not load", e);
        }
    }

    private void writeLoop() {
        keepFromC1();
        // A call of our own on each segment tells C2 its exact class. The profiles inside the JDK are shared by all.
        for (int segment : new int[] {IN, OUT}) {
            code.aload(code.parameterSlot(segment))
                    .invokeinterface(SEGMENT, "isNative", MethodTypeDesc.of(CD_boolean))
                    .pop();
        }
        for (int input = 0; input < program.inputs(); input++) {
            if (picksInputs) {
                code.aload(code.parameterSlot(PICKS))
                        .iload(code.parameterSlot(FIRST_PICK))
                        .loadConstant(input)
                        .iadd()
                        .iaload()
                        .i2l();
            } else {
                code.loadConstant((long) input);
            }
            inputLocals.add(locatePacket(IN));
        }
        for (long output = 0; output < program.outputs(); output++) {
            code.loadConstant(output);
            outputLocals.add(locatePacket(OUT));
        }
        Label test = code.newLabel();
        Label end = code.newLabel();
        // With a value on the stack, HotSpot cannot enter compiled code in the middle of the loop. Code for that would
        // see a row's slices as unrelated segments, and take C2 far longer.
        code.iconst_0();
        code.lconst_0().lstore(counter).labelBinding(test);
        code.lload(counter).lload(length).lcmp().ifge(end);
        // C2 does not unroll a loop that it believes to be short.
        for (int done = 0; done < turnBytes(picksInputs); done += VectorBackend.WIDTH) {
            localOfValue.clear();
            for (int value = program.inputs(); value < program.values(); value++) {
                writeStep(value);
            }
            code.lload(counter).loadConstant((long) VectorBackend.WIDTH).ladd().lstore(counter);
        }
        code.goto_(test).labelBinding(end).pop().return_();
    }

    /**
     * While C2 is busy, C1 compiles a method without profiling. If the method then proves too large for C1 with
     * profiling, it never reaches C2, and boxes its vectors permanently. So the loop falls through into an exception
     * handler, which C1 declines to compile, and goes from the interpreter straight to C2.
     */
    private void keepFromC1() {
        Label start = code.newBoundLabel();
        Label handler = code.aconst_null().newBoundLabel();
        code.pop().exceptionCatchAll(start, handler, handler);
    }

    private void writeStep(int value) {
        int[] operands = Arrays.stream(program.operands(value))
                .map(operand -> localOfValue.computeIfAbsent(operand, this::load))
                .toArray();
        if (operands.length == 0) {
            species().invokestatic(VECTOR, "zero", MethodTypeDesc.of(VECTOR, SPECIES));
        } else {
            code.aload(operands[0]);
        }
        for (int i = 1; i < operands.length; i++) {
            code.getstatic(
                            ClassDesc.of(API + "VectorOperators"),
                            "XOR",
                            ClassDesc.of(API + "VectorOperators$Associative"))
                    .aload(operands[i])
                    .invokevirtual(
                            VECTOR,
                            "lanewise",
                            MethodTypeDesc.of(
                                    VECTOR,
                                    ClassDesc.of(API + "VectorOperators$Binary"),
                                    ClassDesc.of(API + "Vector")));
        }
        int local = keep();
        localOfValue.put(value, local);
        if (program.outputOf(value) >= 0) {
            code.aload(local);
            address(OUT, outputLocals.get(program.outputOf(value)))
                    .invokevirtual(VECTOR, "intoMemorySegment", MethodTypeDesc.of(CD_void, SEGMENT, CD_long, ORDER));
        }
    }

    private int load(int input) {
        species();
        address(IN, inputLocals.get(input))
                .invokestatic(VECTOR, "fromMemorySegment", MethodTypeDesc.of(VECTOR, SPECIES, SEGMENT, CD_long, ORDER));
        return keep();
    }

    /** Moves the object on the stack to a new local. */
    private int keep() {
        int local = code.allocateLocal(TypeKind.REFERENCE);
        code.astore(local);
        return local;
    }

    private CodeBuilder species() {
        return code.getstatic(VECTOR, "SPECIES_" + VectorBackend.bits(), SPECIES);
    }

    /**
     * Turns the packet's number on the stack into a new local: a slice for a row in native memory, and else an offset.
     * Slices of one length share their range check, which is faster. But C2 does not always inline the making of one on
     * the heap, and then takes them for unrelated segments. With a whole program's, it would be busy for minutes.
     */
    private int locatePacket(int segment) {
        code.lload(code.parameterSlot(STRIDE))
                .lmul()
                .lload(code.parameterSlot(segment + 2))
                .ladd();
        if (!slices) {
            int offset = code.allocateLocal(TypeKind.LONG);
            code.lstore(offset);
            return offset;
        }
        code.aload(code.parameterSlot(segment)).dup_x2().pop().lload(length);
        code.invokeinterface(SEGMENT, "asSlice", MethodTypeDesc.of(SEGMENT, CD_long, CD_long));
        return keep();
    }

    private CodeBuilder address(int segment, int located) {
        if (slices) {
            code.aload(located).lload(counter);
        } else {
            code.aload(code.parameterSlot(segment))
                    .lload(located)
                    .lload(counter)
                    .ladd();
        }
        return code.getstatic(ORDER, ByteOrder.nativeOrder().toString(), ORDER);
    }
}
