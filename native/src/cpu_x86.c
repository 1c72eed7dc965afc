#include "bxor.h"

#include <cpuid.h>

enum { SAVES_YMM = 0x6, SAVES_ZMM = 0xe6 };

uint32_t bxor_supported(void) {
    uint32_t eax, ebx, ecx, edx;
    /* Some hypervisors report AVX while the system does not save its registers, so CPUID alone ends in SIGILL. */
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !(ecx & bit_OSXSAVE) || !(ecx & bit_AVX)) {
        return 0;
    }
    uint32_t saved;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
    if ((saved & SAVES_YMM) != SAVES_YMM || !__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) || !(ebx & bit_AVX2)) {
        return 0;
    }
    int avx512 = (ebx & bit_AVX512F) && (saved & SAVES_ZMM) == SAVES_ZMM;
    int wide_bytes = avx512 && (ebx & bit_AVX512BW), gfni = (ecx & bit_GFNI) != 0;
    uint32_t loops = 1u << BXOR_NIBBLES_AVX2 | (wide_bytes ? 1u << BXOR_NIBBLES_AVX512 : 0) |
                     (gfni ? 1u << BXOR_GFNI_AVX2 : 0) | (gfni && wide_bytes ? 1u << BXOR_GFNI_AVX512 : 0);
    return 1u << BXOR_AVX2 | (avx512 ? 1u << BXOR_AVX512 : 0) | loops << BXOR_FIELD_LOOP_BITS;
}
