/* The walker of steps, and the copies. Each instruction set's file includes this under its own flags, after it defines
 * VECTOR_BYTES, STREAM (a store that bypasses the caches) and STREAM_FENCE. */
#include "isa.h"

typedef uint64_t vector __attribute__((vector_size(VECTOR_BYTES), aligned(1), may_alias));

enum { IN_LINE = BXOR_LINE / VECTOR_BYTES, LINES_AT_ONCE = WALKED_AT_ONCE / IN_LINE };

#define FOR_EACH_VECTOR(lines) _Pragma("GCC unroll 8") for (size_t v = 0; v < (lines) * IN_LINE; v++)
#define VECTOR_AT(address) (*(vector *)((address) + v / IN_LINE * pitch + v % IN_LINE * VECTOR_BYTES))

static inline __attribute__((always_inline)) void sum_lines(const uint32_t *step, uint8_t *const *places, size_t at,
                                                            size_t lines, size_t pitch) {
    vector sum[WALKED_AT_ONCE];
    FOR_EACH_VECTOR(lines) sum[v] = (vector){0};
    uintptr_t target = (uintptr_t)places[step[1]] + at;
    for (const uint32_t *operand = step + 2, *end = operand + step[0]; operand < end; operand++) {
        uintptr_t source = (uintptr_t)places[*operand] + at;
        FOR_EACH_VECTOR(lines) sum[v] ^= VECTOR_AT(source);
    }
    FOR_EACH_VECTOR(lines) VECTOR_AT(target) = sum[v];
}

static inline __attribute__((always_inline)) void walk_at(const struct bxor_program *program, uint8_t *const *places,
                                                          size_t start, size_t count, size_t pitch, int fetches_ahead) {
    size_t fetched = 0, to_fetch = fetches_ahead ? program->inputs : 0;
    for (const uint32_t *step = program->steps, *end = step + program->words; step < end; step += 2 + step[0]) {
        if (fetched < to_fetch) {
            uintptr_t next = (uintptr_t)places[fetched++ * program->packets_per_buffer] + start + count * pitch;
            for (size_t at = 0; at < count * pitch; at += BXOR_LINE) {
                __builtin_prefetch((const void *)(next + at));
            }
        }
        size_t line = 0;
        for (; line + LINES_AT_ONCE <= count; line += LINES_AT_ONCE) {
            sum_lines(step, places, start + line * pitch, LINES_AT_ONCE, pitch);
        }
        for (; line + 2 <= count; line += 2) {
            sum_lines(step, places, start + line * pitch, 2, pitch);
        }
        if (line < count) {
            sum_lines(step, places, start + line * pitch, 1, pitch);
        }
    }
}

/* A constant pitch becomes a displacement in each access. */
static void walk(const struct bxor_program *program, uint8_t *const *places, size_t start, size_t count, size_t pitch,
                 int fetches_ahead) {
    if (pitch == BXOR_LINE) {
        walk_at(program, places, start, count, BXOR_LINE, fetches_ahead);
    } else if (pitch == 4 * BXOR_LINE) {
        walk_at(program, places, start, count, 4 * BXOR_LINE, fetches_ahead);
    } else {
        walk_at(program, places, start, count, pitch, fetches_ahead);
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
        uint8_t *row = e.stage + i * BXOR_STAGE_ROW;
        if (i < e.outputs && e.streaming) {
            uint8_t *out = e.buffers[e.inputs + i] + e.out_start;
            for (size_t at = 0; at < e.out_bytes; at += sizeof(vector)) {
                STREAM(out + at, *(const vector *)(row + at));
            }
        } else if (i < e.outputs) {
            copy_lines(e.buffers[e.inputs + i] + e.out_start, row, e.out_bytes);
        }
        if (i < e.inputs) {
            copy_lines(row + BXOR_LINE, e.buffers[i] + e.in_start, e.in_bytes);
        }
    }
    if (e.streaming && e.in_bytes == 0) {
        STREAM_FENCE();
    }
}

/* Each part takes the aligned lines that start in it. The ragged ends go through the caches. */
static void stream(uint8_t *to, const uint8_t *from, size_t start, size_t end, size_t size) {
    if (start == 0 && (uintptr_t)to % BXOR_LINE != 0) {
        copy_lines(to, from, BXOR_LINE);
    }
    for (size_t line = start + -(uintptr_t)(to + start) % BXOR_LINE; line < end && line + BXOR_LINE <= size;
         line += BXOR_LINE) {
        FOR_EACH_VECTOR(1) STREAM(to + line + v * VECTOR_BYTES, *(const vector *)(from + line + v * VECTOR_BYTES));
    }
    if (end == size) {
        if ((uintptr_t)(to + size) % BXOR_LINE != 0) {
            copy_lines(to + size - BXOR_LINE, from + size - BXOR_LINE, BXOR_LINE);
        }
        STREAM_FENCE();
    }
}

/* Two pieces of a constant size, one from each end, cover any length up to twice that size. */
#define BY_PIECE_SIZE(move)                                                                                            \
    length >= 32   ? move(32)                                                                                          \
    : length >= 16 ? move(16)                                                                                          \
    : length >= 8  ? move(8)                                                                                           \
    : length >= 4  ? move(4)                                                                                           \
    : length >= 2  ? move(2)                                                                                           \
                   : move(1)

static inline __attribute__((always_inline)) void widen_by(size_t piece, uint8_t *lines, uint8_t *const *buffers,
                                                           size_t count, size_t length) {
    for (size_t i = 0; i < count; i++, lines += BXOR_LINE) {
        const uint8_t *buffer = buffers[i];
        __builtin_memcpy(lines, buffer, piece);
        __builtin_memcpy(lines + BXOR_LINE / 2, buffer + length - piece, piece);
    }
}

static inline __attribute__((always_inline)) void narrow_by(size_t piece, const uint8_t *lines, uint8_t *const *buffers,
                                                            size_t count, size_t length) {
    for (size_t i = 0; i < count; i++, lines += BXOR_LINE) {
        uint8_t *buffer = buffers[i];
        __builtin_memcpy(buffer, lines, piece);
        __builtin_memcpy(buffer + length - piece, lines + BXOR_LINE / 2, piece);
    }
}

static void widen(uint8_t *lines, uint8_t *const *buffers, size_t count, size_t length) {
#define WIDEN(piece) widen_by(piece, lines, buffers, count, length)
    BY_PIECE_SIZE(WIDEN);
}

static void narrow(const uint8_t *lines, uint8_t *const *buffers, size_t count, size_t length) {
#define NARROW(piece) narrow_by(piece, lines, buffers, count, length)
    BY_PIECE_SIZE(NARROW);
}
