#include "bxor.h"

/* Every ARM processor in a Mac has the SHA-3 extension, and so EOR3. */
uint32_t bxor_supported(void) {
    return 1u << BXOR_NEON | 1u << BXOR_NEON_EOR3 | 1u << (BXOR_FIELD_LOOP_BITS + BXOR_NIBBLES_NEON);
}
