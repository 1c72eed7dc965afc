/* What the AVX2 and AVX-512 emitters share: the loop, the addresses, and the choice of instructions. */
#ifndef BXOR_X86_H
#define BXOR_X86_H

#include "isa.h"

struct x86_opcode {
    uint8_t prefix; /* 1 for 66, 2 for F3 */
    uint8_t map;    /* 1 for 0F, 2 for 0F 38, 3 for 0F 3A */
    uint8_t code;
};

struct x86_encoding {
    uint32_t vector_bytes;
    /* Writes the VEX or EVEX prefix and the opcode. Bits 3 and 4 of `third` extend the third operand: its register, or
     * the base and the index of its address. */
    void (*prefix)(struct emitter *emitter, struct x86_opcode opcode, uint32_t target, uint32_t source, uint32_t third);
};

void x86_emit_function(const struct x86_encoding *encoding, struct emitter *emitter,
                       const struct bxor_function *function, uint32_t lines);

#endif
