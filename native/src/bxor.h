/* The native kernel. It runs XOR programs and matrices over GF(256), and knows nothing about codes. The caller checks
 * every argument. */
#ifndef BXOR_H
#define BXOR_H

#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define BXOR_API __declspec(dllexport)
#else
#define BXOR_API __attribute__((visibility("default")))
#endif

/* Mirrored by InstructionSet.java. */
enum bxor_isa { BXOR_AVX2, BXOR_AVX512, BXOR_NEON, BXOR_NEON_EOR3, BXOR_ISA_COUNT };

/* The ways to multiply bytes in GF(256). Mirrored by FieldLoop.java. */
enum bxor_field_loop {
    BXOR_NO_FIELD,
    BXOR_NIBBLES_AVX2,
    BXOR_NIBBLES_AVX512,
    BXOR_GFNI_AVX2,
    BXOR_GFNI_AVX512,
    BXOR_NIBBLES_NEON
};

/* What a field loop does with its products. Mirrored by FieldUse.java. */
enum bxor_field_use {
    BXOR_OVERWRITE,
    BXOR_COMPARE,  /* with the outputs, which are only read */
    BXOR_ADD_INTO, /* the outputs. The matrix has one column, which multiplies the sum of one or two inputs */
};

/* An element's table holds its products with the 16 low nibbles and then with the 16 high ones. For GFNI it is the
 * element's bit matrix, with the row of bit 7 first. */
enum { BXOR_NIBBLE_TABLE_BYTES = 32, BXOR_MATRIX_BYTES = 8 };

/* Bit i is set if both the CPU and the operating system support instruction set i, and bit 8 + i for field loop i. */
enum { BXOR_FIELD_LOOP_BITS = 8 };
BXOR_API uint32_t bxor_supported(void);

enum { BXOR_LINE = 64 };

/* The functions that can be generated for a program. Only BXOR_LISTED is required. Mirrored by CodeForm.java. */
enum bxor_form {
    BXOR_LISTED,       /* finds its buffers in a list of addresses */
    BXOR_LISTED_WIDE,  /* the same, and is done with each cache line after one visit */
    BXOR_STRIDED,      /* for packets a stride apart */
    BXOR_STRIDED_WIDE, /* the same, a cache line at a time */
    BXOR_STAGED,       /* for packets BXOR_STAGE_ROW apart */
    BXOR_FORMS,
    /* For staged inputs and the next BXOR_GROUP outputs, on x86. Its `out` lists their distances from its `in`. There
       may be several. */
    BXOR_GROUPED = BXOR_FORMS
};

enum { BXOR_GROUP = 4 };

enum { BXOR_TILE = 512, BXOR_STAGE_ROW = BXOR_TILE + BXOR_LINE };

/* A program is either steps to walk, or generated functions.
 *
 * A buffer holds `packets_per_buffer` packets. If those are several, they take turns, a line each, and a buffer's
 * length is a whole number of such groups. Steps number their places: input packets, then output packets, then slots.
 * Each step is an operand count, the target, and the operands. No operands give zeros.
 *
 * With a field loop, the steps are instead the tables of a matrix: the first input's for each output, and so on.
 * With generated code, they are the number of groups, and then the offset of each one's function. */
struct bxor_program {
    uint32_t isa;
    uint32_t inputs, outputs, packets_per_buffer;
    uint32_t slots;
    uint32_t words;                 /* of steps, or 0 for generated code */
    uint32_t mapped;                /* the bytes of generated code's mapping */
    uint32_t functions[BXOR_FORMS]; /* their offsets from this struct, or 0 */
    uint16_t field_loop, field_use;
    uint32_t steps[];
};

/* A call works in BXOR_STACK_ROOM bytes of its own stack, unless it is given BXOR_SCRATCH_ROOM bytes of scratch memory.
 * It needs 16 bytes and a line for each packet and slot, and 16 lines more. With more room it may be faster. */
enum { BXOR_SCRATCH_ROOM = 384 << 10 };

/* The JVM has probed 80 KiB of stack below each call, but on Windows only 32. */
#ifdef _WIN32
enum { BXOR_STACK_ROOM = 24 << 10 };
#else
enum { BXOR_STACK_ROOM = 48 << 10 };
#endif
BXOR_API uint32_t bxor_stack_room(void);

/* Computes `length` bytes of buffers that start at base + offset + i * stride. Offsets are separate
 * because Java cannot add to a heap address. */
BXOR_API void bxor_run_strided(const struct bxor_program *program, uint8_t *in, size_t in_offset, uint8_t *out,
                               size_t out_offset, size_t stride, size_t length, uint8_t *scratch);

/* The same for whole buffers end to end, with no scratch memory. Its arguments fit in registers. */
BXOR_API void bxor_run_small(const struct bxor_program *program, uint8_t *in, size_t in_offset, uint8_t *out,
                             size_t out_offset, size_t length);

/* Computes one or more whole generations that lie end to end, for a job too large for the caches. It needs the scratch,
 * and one packet in each buffer.
 */
BXOR_API void bxor_run_bulk(const struct bxor_program *program, uint8_t *in, size_t in_offset, uint8_t *out,
                            size_t out_offset, size_t length, size_t count, uint8_t *scratch);

/* Computes `length` bytes, from `start` on, of buffers of `whole_length` that lie anywhere. Returns 1 if a comparison
 * has found a difference, and else 0. */
BXOR_API int32_t bxor_run_addressed(const struct bxor_program *program, const uint64_t *addresses, size_t start,
                                    size_t length, size_t whole_length, uint8_t *scratch);

/* A place is a packet, a scratch slot or a register: its area in the top two bits, and its index below. */
enum bxor_area { BXOR_INPUT, BXOR_OUTPUT, BXOR_SCRATCH, BXOR_REGISTER };
#define BXOR_AREA(place) ((place) >> 30)
#define BXOR_INDEX(place) ((place) & 0x3fffffffu)

/* Straight-line code for one value of every packet, with registers already chosen. Mirrored by Instruction.java. */
enum bxor_operation {
    BXOR_LOAD,    /* target = place */
    BXOR_STORE,   /* place = target, where the place is in memory */
    BXOR_XOR,     /* target = source ^ place */
    BXOR_XOR3,    /* target ^= source ^ place, where the place is not the target. Not for plain NEON or AVX2 */
    BXOR_ZERO,    /* target = 0 */
    BXOR_POINT,   /* pointer = the address of the buffer whose number is the place */
    BXOR_ADVANCE, /* pointer += the loop's position. NEON needs it after BXOR_POINT; x86 adds that in each access */
    /* These are for AVX2 alone, and work on bytes. */
    BXOR_FILL,    /* every byte of target = the number that is the place. Only as setup, before any BXOR_POINT */
    BXOR_ADD,     /* target = source + place */
    BXOR_SHUFFLE, /* target = the byte of source that place indexes, or 0 where its high bit is set */
};

/* In the listed forms, a packet's place is its line within the buffer that the pointer holds. On NEON, only loads and
 * stores take a place in memory. */
struct bxor_instruction {
    uint8_t operation, target, source, pointer;
    uint32_t place;
};

struct bxor_function {
    uint32_t form;
    uint32_t width; /* a value is 1 or 2 neighbouring vectors; registers and slots count in values */
    uint32_t setup; /* the instructions that run once, before the loop */
    uint32_t count;
    struct bxor_instruction instructions[];
};

/* Takes the sizes from `shape`, and `count` functions that follow one another. Returns NULL if the system refuses
 * executable memory. The code is never writable and executable at once, and any thread may run it. */
BXOR_API const struct bxor_program *bxor_generate(const struct bxor_program *shape,
                                                  const struct bxor_function *functions, uint32_t count);
BXOR_API void bxor_release(const struct bxor_program *generated);

#endif
