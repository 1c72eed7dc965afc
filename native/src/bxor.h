/* The native kernel. It runs XOR programs and knows nothing about codes. The caller checks every argument. */
#ifndef BXOR_H
#define BXOR_H

#include <stddef.h>
#include <stdint.h>

#define BXOR_API __attribute__((visibility("default")))

/* Mirrored by InstructionSet.java. */
enum bxor_isa { BXOR_AVX2, BXOR_AVX512, BXOR_ISA_COUNT };

/* Bit i is set if both the CPU and the operating system support instruction set i. */
BXOR_API uint32_t bxor_supported(void);

/* A place is a packet or a scratch slot: its area in the top two bits, and its index below. */
enum bxor_area { BXOR_INPUT, BXOR_OUTPUT, BXOR_SCRATCH };
#define BXOR_AREA(place) ((place) >> 30)
#define BXOR_INDEX(place) ((place)&0x3fffffffu)

/* Each step is an operand count, the target place, and the operand places. No operands give zeros. */
struct bxor_table {
    uint32_t isa;
    uint32_t tile; /* bytes of every packet per pass, and the size of a scratch slot */
    uint32_t words;
    uint32_t steps[];
};

/* Packet i starts at base + offset + i * stride. Offsets are separate because Java cannot add to a heap address. */
BXOR_API void bxor_run_table(const struct bxor_table *table, const uint8_t *in, size_t in_offset, uint8_t *out,
                             size_t out_offset, size_t stride, size_t length, uint8_t *scratch);

#endif
