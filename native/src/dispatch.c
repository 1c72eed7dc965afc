#include "isa.h"

#if defined(__x86_64__)
static const struct isa *const isas[BXOR_ISA_COUNT] = {[BXOR_AVX2] = &bxor_avx2, [BXOR_AVX512] = &bxor_avx512};
#else
static const struct isa *const isas[BXOR_ISA_COUNT] = {[BXOR_NEON] = &bxor_neon, [BXOR_NEON_EOR3] = &bxor_neon_eor3};
#endif

const struct isa *bxor_isa(uint32_t number) { return isas[number]; }

void bxor_run_table(const struct bxor_table *table, const uint8_t *in, size_t in_offset, uint8_t *out,
                    size_t out_offset, size_t stride, size_t length, uint8_t *scratch) {
    isas[table->isa]->run_table(table, in + in_offset, out + out_offset, stride, length, scratch);
}
