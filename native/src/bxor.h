/* The native kernel. It runs XOR programs and knows nothing about codes. The caller checks every argument. */
#ifndef BXOR_H
#define BXOR_H

#include <stddef.h>
#include <stdint.h>

#define BXOR_API __attribute__((visibility("default")))

/* Mirrored by InstructionSet.java. */
enum bxor_isa { BXOR_AVX2, BXOR_AVX512, BXOR_NEON, BXOR_NEON_EOR3, BXOR_ISA_COUNT };

/* Bit i is set if both the CPU and the operating system support instruction set i. */
BXOR_API uint32_t bxor_supported(void);

/* A place is a packet, a scratch slot or a register: its area in the top two bits, and its index below. */
enum bxor_area { BXOR_INPUT, BXOR_OUTPUT, BXOR_SCRATCH, BXOR_REGISTER };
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

/* Straight-line code for one vector of every packet, with registers already chosen. Mirrored by RegisterCode.java. */
enum bxor_operation {
    BXOR_LOAD,  /* target = place */
    BXOR_STORE, /* place = target, where the place is in memory */
    BXOR_XOR,   /* target = source ^ place */
    BXOR_XOR3,  /* target ^= source ^ place, where the place is not the target */
    BXOR_ZERO   /* target = 0 */
};

struct bxor_instruction {
    uint8_t operation, target, source, unused;
    uint32_t place;
};

struct bxor_code;

/* Returns NULL if the system refuses executable memory. The code is never writable and executable at once. */
BXOR_API const struct bxor_code *bxor_generate(uint32_t isa, const struct bxor_instruction *instructions,
                                               uint32_t count, uint32_t inputs, uint32_t outputs, uint32_t slots);
BXOR_API void bxor_release(const struct bxor_code *code);

enum { BXOR_LINE = 64, BXOR_TILE = 512 };

/* Staged packets pass through the scratch memory a tile at a time. Streamed ones also leave it past the caches. */
enum bxor_route { BXOR_DIRECT, BXOR_STAGED, BXOR_STREAMED };

/* The length is at least a line. The scratch memory holds a line for each slot and, unless the route is direct, a tile
 * and a line for each input or each output, whichever are more. */
BXOR_API void bxor_run_code(const struct bxor_code *code, const uint8_t *in, size_t in_offset, uint8_t *out,
                            size_t out_offset, size_t stride, size_t length, uint8_t *scratch, uint32_t route);

/* The same for code with no slots, on the direct route, with packets end to end. Its arguments fit in registers. */
BXOR_API void bxor_run_small(const struct bxor_code *code, const uint8_t *in, size_t in_offset, uint8_t *out,
                             size_t out_offset, size_t length);

#endif
