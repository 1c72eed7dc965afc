package org.bxor.internal.kernel.vector;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.bxor.internal.matrix.FieldTables.NIBBLE_TABLE_BYTES;

import jdk.incubator.vector.ByteVector;

/**
 * Adds the products of some inputs to some outputs in GF(256), by looking each nibble up in a table that stays in a register.
 * Vectors have 128 bits, since wider look-ups cross lanes, which takes several instructions on most CPUs. Each loop is a class, so
 * that C2 compiles it by itself.
 */
enum NibbleLoop {
    TWO_TO_TWO(2, 2) {
        @Override
        void add(
                byte[] tables,
                int table,
                int pitch,
                Object[] arrays,
                int[] indexes,
                int input,
                int output,
                int length) {
            byte[] a = (byte[]) arrays[input];
            int aAt = indexes[input];
            byte[] b = (byte[]) arrays[input + 1];
            int bAt = indexes[input + 1];
            byte[] x = (byte[]) arrays[output];
            int xAt = indexes[output];
            byte[] y = (byte[]) arrays[output + 1];
            int yAt = indexes[output + 1];
            ByteVector axLow = load(tables, table);
            ByteVector axHigh = load(tables, table + WIDTH);
            ByteVector ayLow = load(tables, table + NIBBLE_TABLE_BYTES);
            ByteVector ayHigh = load(tables, table + NIBBLE_TABLE_BYTES + WIDTH);
            ByteVector bxLow = load(tables, table + pitch);
            ByteVector bxHigh = load(tables, table + pitch + WIDTH);
            ByteVector byLow = load(tables, table + pitch + NIBBLE_TABLE_BYTES);
            ByteVector byHigh = load(tables, table + pitch + NIBBLE_TABLE_BYTES + WIDTH);
            for (int i = 0; i < length; i += WIDTH) {
                ByteVector aLow = load(a, aAt + i);
                ByteVector aHigh = highNibbles(aLow);
                ByteVector bLow = load(b, bAt + i);
                ByteVector bHigh = highNibbles(bLow);
                load(x, xAt + i)
                        .lanewise(XOR, aLow.selectFrom(axLow))
                        .lanewise(XOR, aHigh.selectFrom(axHigh))
                        .lanewise(XOR, bLow.selectFrom(bxLow))
                        .lanewise(XOR, bHigh.selectFrom(bxHigh))
                        .intoArray(x, xAt + i);
                load(y, yAt + i)
                        .lanewise(XOR, aLow.selectFrom(ayLow))
                        .lanewise(XOR, aHigh.selectFrom(ayHigh))
                        .lanewise(XOR, bLow.selectFrom(byLow))
                        .lanewise(XOR, bHigh.selectFrom(byHigh))
                        .intoArray(y, yAt + i);
            }
        }
    },
    ONE_TO_TWO(1, 2) {
        @Override
        void add(
                byte[] tables,
                int table,
                int pitch,
                Object[] arrays,
                int[] indexes,
                int input,
                int output,
                int length) {
            byte[] a = (byte[]) arrays[input];
            int aAt = indexes[input];
            byte[] x = (byte[]) arrays[output];
            int xAt = indexes[output];
            byte[] y = (byte[]) arrays[output + 1];
            int yAt = indexes[output + 1];
            ByteVector axLow = load(tables, table);
            ByteVector axHigh = load(tables, table + WIDTH);
            ByteVector ayLow = load(tables, table + NIBBLE_TABLE_BYTES);
            ByteVector ayHigh = load(tables, table + NIBBLE_TABLE_BYTES + WIDTH);
            for (int i = 0; i < length; i += WIDTH) {
                ByteVector aLow = load(a, aAt + i);
                ByteVector aHigh = highNibbles(aLow);
                load(x, xAt + i)
                        .lanewise(XOR, aLow.selectFrom(axLow))
                        .lanewise(XOR, aHigh.selectFrom(axHigh))
                        .intoArray(x, xAt + i);
                load(y, yAt + i)
                        .lanewise(XOR, aLow.selectFrom(ayLow))
                        .lanewise(XOR, aHigh.selectFrom(ayHigh))
                        .intoArray(y, yAt + i);
            }
        }
    },
    THREE_TO_ONE(3, 1) {
        @Override
        void add(
                byte[] tables,
                int table,
                int pitch,
                Object[] arrays,
                int[] indexes,
                int input,
                int output,
                int length) {
            byte[] a = (byte[]) arrays[input];
            int aAt = indexes[input];
            byte[] b = (byte[]) arrays[input + 1];
            int bAt = indexes[input + 1];
            byte[] c = (byte[]) arrays[input + 2];
            int cAt = indexes[input + 2];
            byte[] x = (byte[]) arrays[output];
            int xAt = indexes[output];
            ByteVector axLow = load(tables, table);
            ByteVector axHigh = load(tables, table + WIDTH);
            ByteVector bxLow = load(tables, table + pitch);
            ByteVector bxHigh = load(tables, table + pitch + WIDTH);
            ByteVector cxLow = load(tables, table + 2 * pitch);
            ByteVector cxHigh = load(tables, table + 2 * pitch + WIDTH);
            for (int i = 0; i < length; i += WIDTH) {
                ByteVector aLow = load(a, aAt + i);
                ByteVector aHigh = highNibbles(aLow);
                ByteVector bLow = load(b, bAt + i);
                ByteVector bHigh = highNibbles(bLow);
                ByteVector cLow = load(c, cAt + i);
                ByteVector cHigh = highNibbles(cLow);
                load(x, xAt + i)
                        .lanewise(XOR, aLow.selectFrom(axLow))
                        .lanewise(XOR, aHigh.selectFrom(axHigh))
                        .lanewise(XOR, bLow.selectFrom(bxLow))
                        .lanewise(XOR, bHigh.selectFrom(bxHigh))
                        .lanewise(XOR, cLow.selectFrom(cxLow))
                        .lanewise(XOR, cHigh.selectFrom(cxHigh))
                        .intoArray(x, xAt + i);
            }
        }
    },
    ONE_TO_ONE(1, 1) {
        @Override
        void add(
                byte[] tables,
                int table,
                int pitch,
                Object[] arrays,
                int[] indexes,
                int input,
                int output,
                int length) {
            byte[] a = (byte[]) arrays[input];
            int aAt = indexes[input];
            byte[] x = (byte[]) arrays[output];
            int xAt = indexes[output];
            ByteVector axLow = load(tables, table);
            ByteVector axHigh = load(tables, table + WIDTH);
            for (int i = 0; i < length; i += WIDTH) {
                ByteVector aLow = load(a, aAt + i);
                ByteVector aHigh = highNibbles(aLow);
                load(x, xAt + i)
                        .lanewise(XOR, aLow.selectFrom(axLow))
                        .lanewise(XOR, aHigh.selectFrom(axHigh))
                        .intoArray(x, xAt + i);
            }
        }
    };

    static final int WIDTH = 16;

    final int inputs;
    final int outputs;

    NibbleLoop(int inputs, int outputs) {
        this.inputs = inputs;
        this.outputs = outputs;
    }

    /** The largest loop for what is left of a matrix. */
    static NibbleLoop fitting(int inputs, int outputs) {
        return outputs > 1 ? (inputs > 1 ? TWO_TO_TWO : ONE_TO_TWO) : inputs > 2 ? THREE_TO_ONE : ONE_TO_ONE;
    }

    /**
     * Works on whole vectors of the arrays from {@code input} and from {@code output} on.
     *
     * @param table where the table of the first input and output starts
     * @param pitch from one input's tables to the next's
     */
    abstract void add(
            byte[] tables, int table, int pitch, Object[] arrays, int[] indexes, int input, int output, int length);

    private static ByteVector load(byte[] array, int index) {
        return ByteVector.fromArray(ByteVector.SPECIES_128, array, index);
    }

    /** x86 cannot shift bytes. What a wider shift drags in does no harm, since a look-up takes only the low nibble. */
    private static ByteVector highNibbles(ByteVector bytes) {
        return bytes.reinterpretAsShorts().lanewise(LSHR, 4).reinterpretAsBytes();
    }
}
