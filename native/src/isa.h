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

/* What an emitter writes: a loop over `length` bytes, a positive multiple of BXOR_LINE. */
typedef void generated(const uint8_t *in, uint8_t *out, size_t stride, size_t length, uint8_t *slots);

/* Byte counts are multiples of BXOR_LINE. With `streaming`, every output is aligned to one too. */
struct exchange {
    const uint8_t *in;
    uint8_t *out, *stage;
    size_t stride, row, inputs, outputs, in_bytes, out_bytes;
    int streaming;
};

struct isa {
    void (*run_table)(const struct bxor_table *table, const uint8_t *in, uint8_t *out, size_t stride, size_t length,
                      uint8_t *scratch);
    /* For each packet: empties its row of the stage into `out`, then fills the row from `in`, a line further on. */
    void (*exchange)(const struct exchange *exchange);
    void (*emit_function)(struct emitter *emitter, const struct bxor_instruction *instructions, uint32_t count);
};

extern const struct isa bxor_avx2, bxor_avx512, bxor_neon, bxor_neon_eor3;

const struct isa *bxor_isa(uint32_t number);

#endif
