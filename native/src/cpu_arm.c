#include "bxor.h"
#include "system.h"

enum { CURRENT_FOLDER = -100, READ_ONLY_CLOSE_ON_EXEC = 0x80000, CAPABILITIES = 16, HAS_SHA3 = 1 << 17 };

/* NEON is part of the architecture. EOR3 comes with the SHA-3 extension, which Linux lists in the auxiliary vector.
 * Reading the CPU's own register instead would end in SIGILL on older kernels. */
uint32_t bxor_supported(void) {
    uint32_t supported = 1u << BXOR_NEON | 1u << (BXOR_FIELD_LOOP_BITS + BXOR_NIBBLES_NEON);
    long file = system_call(OPENAT, CURRENT_FOLDER, (long)"/proc/self/auxv", READ_ONLY_CLOSE_ON_EXEC);
    if (file < 0) {
        return supported;
    }
    uint64_t entry[2] = {0, 0};
    while (system_call(READ_FILE, file, (long)entry, sizeof entry) == sizeof entry) {
        if (entry[0] == CAPABILITIES && (entry[1] & HAS_SHA3)) {
            supported |= 1u << BXOR_NEON_EOR3;
        }
    }
    system_call(CLOSE, file, 0, 0);
    return supported;
}
