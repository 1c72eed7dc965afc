/* What each instruction set's file gives to the rest. */
#ifndef BXOR_ISA_H
#define BXOR_ISA_H

#include "bxor.h"

/* Code is emitted twice: with no bytes, to learn its size, and then for real. */
struct emitter {
    uint8_t *bytes;
    size_t size;
};

/* Appends the low `count` bytes of a value, the least significant first. */
static inline void emit(struct emitter *emitter, uint32_t value, int count) {
    for (; count > 0; count--, value >>= 8, emitter->size++) {
        if (emitter->bytes) {
            emitter->bytes[emitter->size] = (uint8_t)value;
        }
    }
}

/* Generated code follows the System V convention everywhere. */
#ifdef _WIN32
#define GENERATED __attribute__((sysv_abi))
#else
#define GENERATED
#endif

/* What an emitter writes: a loop over a positive number of whole lines, or of whole groups from position 0. */
typedef GENERATED void listed_function(uint8_t *const *buffers, size_t start, size_t unused, size_t end,
                                       uint8_t *slots);
typedef GENERATED void strided_function(const uint8_t *in, uint8_t *out, size_t stride, size_t length, uint8_t *slots);

static inline int is_listed(uint32_t form) { return form == BXOR_LISTED || form == BXOR_LISTED_WIDE; }

/* Byte counts are multiples of BXOR_LINE. With `streaming`, every output is aligned to one too. */
struct exchange {
    uint8_t *const *buffers;
    uint8_t *stage;
    size_t inputs, outputs, in_start, in_bytes, out_start, out_bytes;
    int streaming;
};

/* The vectors of a place that the walker holds in registers. */
enum { WALKED_AT_ONCE = 8 };

struct isa {
    uint32_t vector_bytes;
    /* Walks the steps over `count` lines of each place. They lie `pitch` apart, from `start` on. With
     * `fetches_ahead`, each step also fetches the same amount further on in one of the inputs. */
    void (*walk)(const struct bxor_program *program, uint8_t *const *places, size_t start, size_t count, size_t pitch,
                 int fetches_ahead);
    /* For each row of the stage: empties it into an output, then fills it from an input, a line further on. */
    void (*exchange)(const struct exchange *exchange);
    /* Copies the part from `start` to `end` of `size` bytes, at least a line, past the caches. Parts come in order. */
    void (*stream)(uint8_t *to, const uint8_t *from, size_t start, size_t end, size_t size);
    /* Moves buffers shorter than a line to a line each, and back. Within its line a packet's bytes may lie anyhow. */
    void (*widen)(uint8_t *lines, uint8_t *const *buffers, size_t count, size_t length);
    void (*narrow)(const uint8_t *lines, uint8_t *const *buffers, size_t count, size_t length);
    void (*emit_function)(struct emitter *emitter, const struct bxor_function *function, uint32_t lines);
};

extern const struct isa bxor_avx2, bxor_avx512, bxor_neon;

static inline const struct isa *isa_of(const struct bxor_program *program) {
#if defined(__x86_64__)
    return program->isa == BXOR_AVX2 ? &bxor_avx2 : &bxor_avx512;
#else
    (void)program;
    return &bxor_neon;
#endif
}

#endif
