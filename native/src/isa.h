/* What each instruction set's file gives to the dispatcher. */
#ifndef BXOR_ISA_H
#define BXOR_ISA_H

#include "bxor.h"

struct isa {
    void (*run_table)(const struct bxor_table *table, const uint8_t *in, uint8_t *out, size_t stride, size_t length,
                      uint8_t *scratch);
};

extern const struct isa bxor_avx2, bxor_avx512;

#endif
