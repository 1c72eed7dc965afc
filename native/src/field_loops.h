/* Multiplies bytes by a matrix over GF(256), from tables. Each way's file includes this under its own flags, after it
 * defines MULTIPLY (the function's name), VECTOR_BYTES, MOST_OUTPUTS, VECTORS_FOR(outputs), and either AFFINE and
 * BROADCAST_MATRIX, or SHUFFLE, BROADCAST_TABLE and SHIFT_BY_FOUR. */
#include "field.h"

typedef uint8_t vector __attribute__((vector_size(VECTOR_BYTES), aligned(1), may_alias));

enum { IN_LINE = BXOR_LINE / VECTOR_BYTES, MOST_VECTORS = 4 };

#define INLINE static inline __attribute__((always_inline))
#define FOR_EACH(name, count) _Pragma("GCC unroll 8") for (size_t name = 0; name < (count); name++)

/* The sums of some outputs at one place. They stay in registers, since both counts are constants once inlined. */
struct sums {
    size_t outputs, vectors;
    vector of[MOST_OUTPUTS][MOST_VECTORS];
};

#ifdef AFFINE
enum { TABLE_BYTES = BXOR_MATRIX_BYTES, INPUTS_AT_ONCE = VECTOR_BYTES == BXOR_LINE ? 2 : 1 };

/* With two inputs, AVX-512 joins both products to the sum in one instruction. */
INLINE void add_inputs(struct sums *sums, uint8_t *const *inputs, size_t count, size_t at, const uint8_t *tables,
                       size_t pitch) {
    vector bytes[2][MOST_VECTORS];
    FOR_EACH(i, count) {
        FOR_EACH(v, sums->vectors) { bytes[i][v] = *(const vector *)(inputs[i] + at + v * VECTOR_BYTES); }
    }
    FOR_EACH(o, sums->outputs) {
        FOR_EACH(i, count) {
            vector matrix = BROADCAST_MATRIX(tables + i * pitch + o * TABLE_BYTES);
            FOR_EACH(v, sums->vectors) { sums->of[o][v] ^= AFFINE(bytes[i][v], matrix); }
        }
    }
}
#else
enum { TABLE_BYTES = BXOR_NIBBLE_TABLE_BYTES, INPUTS_AT_ONCE = 1 };

INLINE void add_inputs(struct sums *sums, uint8_t *const *inputs, size_t count, size_t at, const uint8_t *tables,
                       size_t pitch) {
    (void)count, (void)pitch;
    vector low[MOST_VECTORS], high[MOST_VECTORS];
    FOR_EACH(v, sums->vectors) {
        vector bytes = *(const vector *)(*inputs + at + v * VECTOR_BYTES);
        low[v] = bytes & 15;
        high[v] = SHIFT_BY_FOUR(bytes);
    }
    FOR_EACH(o, sums->outputs) {
        vector of_low = BROADCAST_TABLE(tables + o * TABLE_BYTES);
        vector of_high = BROADCAST_TABLE(tables + o * TABLE_BYTES + TABLE_BYTES / 2);
        FOR_EACH(v, sums->vectors) { sums->of[o][v] ^= SHUFFLE(of_low, low[v]) ^ SHUFFLE(of_high, high[v]); }
    }
}
#endif

/* Some neighbouring rows of the matrix. */
struct rows {
    uint8_t *const *inputs, *const *outputs;
    size_t input_count;
    const uint8_t *tables;
    size_t pitch; /* from one input's tables to the next's */
};

INLINE void multiply_at(struct rows rows, size_t at, size_t outputs, size_t vectors) {
    struct sums sums;
    sums.outputs = outputs;
    sums.vectors = vectors;
    FOR_EACH(o, outputs) {
        FOR_EACH(v, vectors) { sums.of[o][v] = (vector){0}; }
    }
    size_t i = 0;
    for (; i + INPUTS_AT_ONCE <= rows.input_count; i += INPUTS_AT_ONCE, rows.tables += INPUTS_AT_ONCE * rows.pitch) {
        add_inputs(&sums, rows.inputs + i, INPUTS_AT_ONCE, at, rows.tables, rows.pitch);
    }
    if (INPUTS_AT_ONCE > 1 && i < rows.input_count) {
        add_inputs(&sums, rows.inputs + i, 1, at, rows.tables, rows.pitch);
    }
    FOR_EACH(o, outputs) {
        uint8_t *output = rows.outputs[o] + at;
        FOR_EACH(v, vectors) { *(vector *)(output + v * VECTOR_BYTES) = sums.of[o][v]; }
    }
}

/* Whole cache lines at a time, since shards that lie a power of two apart push each other's lines out. */
INLINE void multiply_rows(struct rows rows, size_t at, size_t end, size_t outputs) {
    const size_t vectors = VECTORS_FOR(outputs);
    for (; at + vectors * VECTOR_BYTES <= end; at += vectors * VECTOR_BYTES) {
        multiply_at(rows, at, outputs, vectors);
    }
    for (; vectors > IN_LINE && at < end; at += BXOR_LINE) {
        multiply_at(rows, at, outputs, IN_LINE);
    }
}

/* With more outputs than registers, the inputs are read again. So much of each is still in a near cache by then. */
enum { REREAD_BYTES = 512 };

void MULTIPLY(const struct bxor_program *program, uint8_t *const *buffers, size_t start, size_t end) {
    size_t outputs = program->outputs, passes = (outputs + MOST_OUTPUTS - 1) / MOST_OUTPUTS;
    size_t in_pass = passes == 1 ? outputs : (outputs + passes - 1) / passes;
    for (size_t stop; start < end; start = stop) {
        stop = passes == 1 || end - start < REREAD_BYTES ? end : start + REREAD_BYTES;
        for (size_t first = 0; first < outputs; first += in_pass) {
            struct rows rows = {buffers, buffers + program->inputs + first, program->inputs,
                                (const uint8_t *)program->steps + first * TABLE_BYTES, outputs * TABLE_BYTES};
#define WITH_OUTPUTS(count)                                                                                            \
    case count:                                                                                                        \
        multiply_rows(rows, start, stop, count);                                                                       \
        break
            switch (outputs - first < in_pass ? outputs - first : in_pass) {
                WITH_OUTPUTS(1);
                WITH_OUTPUTS(2);
                WITH_OUTPUTS(3);
                WITH_OUTPUTS(4);
#if MOST_OUTPUTS == 8
                WITH_OUTPUTS(5);
                WITH_OUTPUTS(6);
                WITH_OUTPUTS(7);
                WITH_OUTPUTS(8);
#endif
            }
        }
    }
}
