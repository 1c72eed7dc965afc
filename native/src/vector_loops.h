/* The table-driven kernel, and tile copies. Each instruction set's file includes this under its own flags, after it
 * defines VECTOR_BYTES, STREAM (a store that bypasses the caches) and STREAM_FENCE. */
#include "isa.h"

typedef uint64_t vector __attribute__((vector_size(VECTOR_BYTES), aligned(1), may_alias));
typedef uint64_t word __attribute__((aligned(1), may_alias));

struct areas {
    uintptr_t base[3];
    size_t stride[3];
};

static inline uint8_t *locate(const struct areas *areas, uint32_t place, size_t at) {
    return (uint8_t *)(areas->base[BXOR_AREA(place)] + BXOR_INDEX(place) * areas->stride[BXOR_AREA(place)] + at);
}

/* XORs `lanes` values of `type` at a time. A last piece that would overhang is moved back to overlap the one before,
 * which is harmless because a step's target is never one of its operands. */
#define DEFINE_STEP(name, type, lanes)                                                                                 \
    static inline void name(const struct areas *areas, const uint32_t *step, size_t length) {                          \
        const size_t piece = (lanes) * sizeof(type);                                                                   \
        for (size_t next = 0; next < length; next += piece) {                                                          \
            size_t at = next + piece > length ? length - piece : next;                                                 \
            type sum[lanes];                                                                                           \
            _Pragma("GCC unroll 8") for (int lane = 0; lane < (lanes); lane++) sum[lane] = (type){0};                  \
            for (uint32_t i = 0; i < step[0]; i++) {                                                                   \
                const type *operand = (const type *)locate(areas, step[2 + i], at);                                    \
                _Pragma("GCC unroll 8") for (int lane = 0; lane < (lanes); lane++) sum[lane] ^= operand[lane];         \
            }                                                                                                          \
            type *target = (type *)locate(areas, step[1], at);                                                         \
            _Pragma("GCC unroll 8") for (int lane = 0; lane < (lanes); lane++) target[lane] = sum[lane];               \
        }                                                                                                              \
    }

DEFINE_STEP(step_by_eight_vectors, vector, 8)
DEFINE_STEP(step_by_two_vectors, vector, 2)
DEFINE_STEP(step_by_vector, vector, 1)
DEFINE_STEP(step_by_word, word, 1)
DEFINE_STEP(step_by_byte, uint8_t, 1)

static void run_table(const struct bxor_table *table, const uint8_t *in, uint8_t *out, size_t stride, size_t length,
                      uint8_t *scratch) {
    for (size_t start = 0; start < length; start += table->tile) {
        size_t tile = length - start < table->tile ? length - start : table->tile;
        struct areas areas = {{(uintptr_t)(in + start), (uintptr_t)(out + start), (uintptr_t)scratch},
                              {stride, stride, table->tile}};
        for (const uint32_t *step = table->steps; step < table->steps + table->words; step += 2 + step[0]) {
            if (tile >= 8 * sizeof(vector)) {
                step_by_eight_vectors(&areas, step, tile);
            } else if (tile >= 2 * sizeof(vector)) {
                step_by_two_vectors(&areas, step, tile);
            } else if (tile >= sizeof(vector)) {
                step_by_vector(&areas, step, tile);
            } else if (tile >= sizeof(word)) {
                step_by_word(&areas, step, tile);
            } else {
                step_by_byte(&areas, step, tile);
            }
        }
    }
}

static inline void copy_lines(uint8_t *to, const uint8_t *from, size_t bytes) {
    enum { BURST = 4 * BXOR_LINE };
    size_t at = 0;
    for (; at + BURST <= bytes; at += BURST) {
#pragma GCC unroll 16
        for (size_t i = at; i < at + BURST; i += sizeof(vector)) {
            *(vector *)(to + i) = *(const vector *)(from + i);
        }
    }
    for (; at < bytes; at += sizeof(vector)) {
        *(vector *)(to + at) = *(const vector *)(from + at);
    }
}

/* One pass for both directions keeps loads and stores in flight together. */
static void exchange(const struct exchange *shared) {
    const struct exchange e = *shared;
    for (size_t i = 0; i < e.inputs || i < e.outputs; i++) {
        uint8_t *row = e.stage + i * e.row;
        if (i < e.outputs && e.streaming) {
            for (size_t at = 0; at < e.out_bytes; at += sizeof(vector)) {
                STREAM(e.out + i * e.stride + at, *(const vector *)(row + at));
            }
        } else if (i < e.outputs) {
            copy_lines(e.out + i * e.stride, row, e.out_bytes);
        }
        if (i < e.inputs) {
            copy_lines(row + BXOR_LINE, e.in + i * e.stride, e.in_bytes);
        }
    }
    if (e.streaming && e.in_bytes == 0) {
        STREAM_FENCE();
    }
}
