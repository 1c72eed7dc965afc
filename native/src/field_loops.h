/* Multiplies bytes by a matrix over GF(256), from tables. Each way's file includes this under its own flags, after it
 * defines MULTIPLY (the function's name), VECTOR_BYTES, MOST_OUTPUTS, VECTORS_FOR(outputs), and either AFFINE and
 * BROADCAST_MATRIX, or SHUFFLE, BROADCAST_TABLE and SHIFT_BY_FOUR. */
#include "field.h"

typedef uint8_t vector __attribute__((vector_size(VECTOR_BYTES), aligned(1), may_alias));
typedef uint64_t words __attribute__((vector_size(VECTOR_BYTES)));

enum { IN_LINE = BXOR_LINE / VECTOR_BYTES, MOST_VECTORS = 4 };

#define INLINE static inline __attribute__((always_inline))
#define FOR_EACH(name, count) _Pragma("GCC unroll 8") for (size_t name = 0; name < (count); name++)
#define VECTOR_AT(address, v) (*(vector *)((address) + (v) * VECTOR_BYTES))

#ifdef AFFINE
/* With two inputs, AVX-512 joins both products to the sum in one instruction. */
enum { TABLE_BYTES = BXOR_MATRIX_BYTES, INPUTS_AT_ONCE = VECTOR_BYTES == BXOR_LINE ? 2 : 1 };

typedef vector factor, operand;

INLINE factor factor_at(const uint8_t *table) { return BROADCAST_MATRIX(table); }

INLINE operand operand_of(vector bytes) { return bytes; }

INLINE vector times(factor element, operand bytes) { return AFFINE(bytes, element); }
#else
enum { TABLE_BYTES = BXOR_NIBBLE_TABLE_BYTES, INPUTS_AT_ONCE = 1 };

typedef struct {
    vector low, high;
} factor, operand;

INLINE factor factor_at(const uint8_t *table) {
    return (factor){BROADCAST_TABLE(table), BROADCAST_TABLE(table + TABLE_BYTES / 2)};
}

INLINE operand operand_of(vector bytes) { return (operand){bytes & 15, SHIFT_BY_FOUR(bytes)}; }

INLINE vector times(factor element, operand bytes) {
    return SHUFFLE(element.low, bytes.low) ^ SHUFFLE(element.high, bytes.high);
}
#endif

/* Some neighbouring rows of the matrix. */
struct rows {
    uint8_t *const *inputs, *const *outputs;
    size_t input_count;
    const uint8_t *tables;
    size_t pitch; /* from one input's tables to the next's */
};

/* One of the loops. All of it is constant once inlined, so that the sums stay in registers. */
struct form {
    size_t outputs, vectors;
    int compares, fetches;
};

/* A CPU's own prefetcher loses track of so many streams. Asking for the inputs ahead, into the nearest cache, gains up
 * to a half from memory. It slows jobs that fit that cache. Asking for the outputs too, or for a farther cache, slows
 * those that are in the second. */
enum { FETCHED_AHEAD = 384, WORTH_FETCHING = 128 << 10 };

INLINE void fetch(const uint8_t *address, size_t vectors) {
    FOR_EACH(line, vectors / IN_LINE) {
        __builtin_prefetch((const void *)((uintptr_t)address + FETCHED_AHEAD + line * BXOR_LINE));
    }
}

INLINE void add_inputs(vector sums[][MOST_VECTORS], struct rows rows, size_t first, size_t count, size_t at,
                       struct form form) {
    operand bytes[2][MOST_VECTORS];
    FOR_EACH(i, count) {
        const uint8_t *input = rows.inputs[first + i] + at;
        FOR_EACH(v, form.vectors) { bytes[i][v] = operand_of(VECTOR_AT(input, v)); }
        if (form.fetches) {
            fetch(input, form.vectors);
        }
    }
    FOR_EACH(o, form.outputs) {
        FOR_EACH(i, count) {
            factor element = factor_at(rows.tables + i * rows.pitch + o * TABLE_BYTES);
            FOR_EACH(v, form.vectors) { sums[o][v] ^= times(element, bytes[i][v]); }
        }
    }
}

/* Returns the bits in which a comparison has found a difference. */
INLINE vector multiply_at(struct rows rows, size_t at, struct form form) {
    vector sums[MOST_OUTPUTS][MOST_VECTORS], differences = {0};
    FOR_EACH(o, form.outputs) {
        FOR_EACH(v, form.vectors) { sums[o][v] = form.compares ? VECTOR_AT(rows.outputs[o] + at, v) : (vector){0}; }
    }
    size_t i = 0;
    for (; i + INPUTS_AT_ONCE <= rows.input_count; i += INPUTS_AT_ONCE, rows.tables += INPUTS_AT_ONCE * rows.pitch) {
        add_inputs(sums, rows, i, INPUTS_AT_ONCE, at, form);
    }
    if (INPUTS_AT_ONCE > 1 && i < rows.input_count) {
        add_inputs(sums, rows, i, 1, at, form);
    }
    FOR_EACH(o, form.outputs) {
        uint8_t *output = rows.outputs[o] + at;
        FOR_EACH(v, form.vectors) {
            if (form.compares) {
                differences |= sums[o][v];
            } else {
                VECTOR_AT(output, v) = sums[o][v];
            }
        }
    }
    return differences;
}

/* Whole cache lines at a time, since shards that lie a power of two apart push each other's lines out. */
INLINE int multiply_rows(struct rows rows, size_t at, size_t end, size_t outputs, int compares, int fetches) {
    const size_t vectors = VECTORS_FOR(outputs);
    vector differences = {0};
    for (; at + vectors * VECTOR_BYTES <= end; at += vectors * VECTOR_BYTES) {
        differences |= multiply_at(rows, at, (struct form){outputs, vectors, compares, fetches});
    }
    for (; vectors > IN_LINE && at < end; at += BXOR_LINE) {
        differences |= multiply_at(rows, at, (struct form){outputs, IN_LINE, compares, 0});
    }
    uint64_t any = 0;
    FOR_EACH(word, VECTOR_BYTES / 8) { any |= ((words)differences)[word]; }
    return any != 0;
}

/* With one column, the tables and the addresses stay in registers too. */
INLINE void add_into_rows(struct rows rows, size_t at, size_t end, size_t outputs, int has_two_inputs, int fetches) {
    factor elements[MOST_OUTPUTS];
    uint8_t *first = rows.inputs[0], *second = rows.inputs[has_two_inputs], *targets[MOST_OUTPUTS];
    FOR_EACH(o, outputs) {
        elements[o] = factor_at(rows.tables + o * TABLE_BYTES);
        targets[o] = rows.outputs[o];
    }
    for (; at < end; at += BXOR_LINE) {
        operand bytes[IN_LINE];
        FOR_EACH(v, IN_LINE) {
            vector sum = VECTOR_AT(first + at, v);
            if (has_two_inputs) {
                sum ^= VECTOR_AT(second + at, v);
            }
            bytes[v] = operand_of(sum);
        }
        if (fetches) {
            fetch(first + at, IN_LINE);
            if (has_two_inputs) {
                fetch(second + at, IN_LINE);
            }
        }
        /* All loads come first: one that follows a store to the same offset in another page may wait for it. */
        vector sums[MOST_OUTPUTS][IN_LINE];
        FOR_EACH(o, outputs) {
            FOR_EACH(v, IN_LINE) { sums[o][v] = VECTOR_AT(targets[o] + at, v) ^ times(elements[o], bytes[v]); }
        }
        FOR_EACH(o, outputs) {
            FOR_EACH(v, IN_LINE) { VECTOR_AT(targets[o] + at, v) = sums[o][v]; }
        }
    }
}

INLINE int use_rows(struct rows rows, size_t at, size_t end, size_t outputs, uint32_t use, int fetches) {
    if (use == BXOR_OVERWRITE) {
        return multiply_rows(rows, at, end, outputs, 0, fetches);
    }
    if (use == BXOR_COMPARE) {
        return multiply_rows(rows, at, end, outputs, 1, fetches);
    }
    if (rows.input_count == 1) {
        add_into_rows(rows, at, end, outputs, 0, fetches);
    } else {
        add_into_rows(rows, at, end, outputs, 1, fetches);
    }
    return 0;
}

/* With more outputs than registers, the inputs are read again. So much of each is still in a near cache by then. */
enum { REREAD_BYTES = 512 };
/* A comparison stops within so many bytes of a difference. */
enum { COMPARED_BYTES = 16 << 10 };

int MULTIPLY(const struct bxor_program *program, uint8_t *const *buffers, size_t start, size_t end,
             size_t whole_length) {
    size_t outputs = program->outputs, passes = (outputs + MOST_OUTPUTS - 1) / MOST_OUTPUTS;
    size_t in_pass = passes == 1 ? outputs : (outputs + passes - 1) / passes;
    uint32_t use = program->field_use;
    size_t piece = passes > 1 ? REREAD_BYTES : use == BXOR_COMPARE ? COMPARED_BYTES : end;
    int is_far = whole_length * (program->inputs + outputs) >= WORTH_FETCHING, differs = 0;
    for (size_t stop; start < end && !differs; start = stop) {
        stop = end - start < piece ? end : start + piece;
        for (size_t first = 0; first < outputs; first += in_pass) {
            struct rows rows = {buffers, buffers + program->inputs + first, program->inputs,
                                (const uint8_t *)program->steps + first * TABLE_BYTES, outputs * TABLE_BYTES};
#define WITH_OUTPUTS(count)                                                                                            \
    case count:                                                                                                        \
        differs |= is_far ? use_rows(rows, start, stop, count, use, 1) : use_rows(rows, start, stop, count, use, 0);   \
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
    return differs;
}
