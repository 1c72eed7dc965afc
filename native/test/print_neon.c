/* Reads instructions on stdin and prints their NEON code for llvm-mc, on any host. With an argument, it uses EOR3. */
#include "isa.h"

#include <stdio.h>

enum { MAX_INSTRUCTIONS = 1 << 14, MAX_BYTES_EACH = 24 };

int main(int argc, char **argv) {
    static struct bxor_instruction instructions[MAX_INSTRUCTIONS];
    static uint8_t bytes[MAX_INSTRUCTIONS * MAX_BYTES_EACH];
    struct emitter emitter = {bytes, 0};
    size_t count = fread(instructions, sizeof *instructions, MAX_INSTRUCTIONS, stdin);
    (argc > 1 && argv[1] ? &bxor_neon_eor3 : &bxor_neon)->emit_function(&emitter, instructions, (uint32_t)count);
    for (size_t i = 0; i < emitter.size; i++) {
        printf("0x%02x\n", bytes[i]);
    }
    return 0;
}
