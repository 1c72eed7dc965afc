/* NEON, with and without EOR3. The instructions are only encoded here, so this file needs no compiler flag. */
#define VECTOR_BYTES 16
/* ARM cores notice runs of whole-line stores by themselves, and stop allocating for them. */
#define STREAM(address, value) (*(vector *)(address) = (value))
#define STREAM_FENCE() ((void)0)
#include "vector_loops.h"

/* The arguments of `generated`. Registers 5 to 16 hold 2 to 13 times the stride, and 17 any other multiple. */
enum { IN, OUT, STRIDE, LENGTH, SLOTS, TWICE_STRIDE, OFFSET = 17, ZERO = 31, KEPT_MULTIPLES = 13 };
/* There are no memory operands, so one vector register is kept back to load them into. */
enum { TEMPORARY = 31 };

static const uint32_t LOAD_INDEXED = 0x3ca06800 | 1 << 22, STORE_INDEXED = 0x3ca06800, LOAD_SLOT = 0x3d800000 | 1 << 22,
                      STORE_SLOT = 0x3d800000, EOR = 0x6e201c00, EOR3 = 0xce000000, ORR = 0x4ea01c00, MOVZ = 0xd2800000,
                      MUL = 0x9b007c00, ADD = 0x8b000000, ADD_CONSTANT = 0x91000000, SUBS_CONSTANT = 0xf1000000,
                      BRANCH_UNLESS_ZERO = 0x54000001;

static void emit_three(struct emitter *emitter, uint32_t opcode, uint32_t target, uint32_t first, uint32_t second) {
    emit(emitter, opcode | second << 16 | first << 5 | target, 4);
}

static uint32_t kept_multiple(uint32_t factor) {
    return factor == 0 ? ZERO : factor == 1 ? STRIDE : TWICE_STRIDE + factor - 2;
}

static void emit_access(struct emitter *emitter, int store, uint32_t number, uint32_t place) {
    uint32_t index = BXOR_INDEX(place);
    if (BXOR_AREA(place) == BXOR_SCRATCH) {
        emit_three(emitter, (store ? STORE_SLOT : LOAD_SLOT) | index << 10, number, SLOTS, 0);
        return;
    }
    if (index > KEPT_MULTIPLES) {
        emit(emitter, MOVZ | index << 5 | OFFSET, 4);
        emit_three(emitter, MUL, OFFSET, OFFSET, STRIDE);
    }
    emit_three(emitter, store ? STORE_INDEXED : LOAD_INDEXED, number, BXOR_AREA(place) == BXOR_INPUT ? IN : OUT,
               index > KEPT_MULTIPLES ? OFFSET : kept_multiple(index));
}

/* Returns the register that holds a place, after loading it into `spare` if it is in memory. */
static uint32_t fetch(struct emitter *emitter, uint32_t place, uint32_t spare) {
    if (BXOR_AREA(place) == BXOR_REGISTER) {
        return BXOR_INDEX(place);
    }
    emit_access(emitter, 0, spare, place);
    return spare;
}

static void emit_instruction(struct emitter *emitter, struct bxor_instruction it, int has_eor3) {
    if (it.operation == BXOR_STORE) {
        emit_access(emitter, 1, it.target, it.place);
        return;
    }
    if (it.operation == BXOR_ZERO) {
        emit_three(emitter, EOR, it.target, it.target, it.target);
        return;
    }
    uint32_t operand = fetch(emitter, it.place, it.operation == BXOR_LOAD ? it.target : TEMPORARY);
    if (it.operation == BXOR_XOR) {
        emit_three(emitter, EOR, it.target, it.source, operand);
    } else if (it.operation == BXOR_XOR3 && has_eor3) {
        emit_three(emitter, EOR3 | operand << 10, it.target, it.target, it.source);
    } else if (it.operation == BXOR_XOR3) {
        emit_three(emitter, EOR, it.target, it.target, it.source);
        emit_three(emitter, EOR, it.target, it.target, operand);
    } else if (operand != it.target) {
        emit_three(emitter, ORR, it.target, operand, operand);
    }
}

static void emit_function(struct emitter *emitter, const struct bxor_instruction *instructions, uint32_t count,
                          int has_eor3) {
    /* bti c, and the saving of d8 to d15, which belong to the caller. Then their return, and ours. */
    static const uint32_t entry[] = {0xd503245f, 0x6dbc27e8, 0x6d012fea, 0x6d0237ec, 0x6d033fee};
    static const uint32_t leave[] = {0x6d412fea, 0x6d4237ec, 0x6d433fee, 0x6cc427e8, 0xd65f03c0};
    for (size_t i = 0; i < sizeof entry / sizeof *entry; i++) {
        emit(emitter, entry[i], 4);
    }
    for (uint32_t factor = 2; factor <= KEPT_MULTIPLES; factor++) {
        emit_three(emitter, ADD, kept_multiple(factor), kept_multiple(factor - 1), STRIDE);
    }
    size_t loop = emitter->size;
    for (uint32_t i = 0; i < count; i++) {
        emit_instruction(emitter, instructions[i], has_eor3);
    }
    emit_three(emitter, ADD_CONSTANT | VECTOR_BYTES << 10, IN, IN, 0);
    emit_three(emitter, ADD_CONSTANT | VECTOR_BYTES << 10, OUT, OUT, 0);
    emit_three(emitter, SUBS_CONSTANT | VECTOR_BYTES << 10, LENGTH, LENGTH, 0);
    emit(emitter, BRANCH_UNLESS_ZERO | (uint32_t)((loop - emitter->size) / 4 & 0x7ffff) << 5, 4);
    for (size_t i = 0; i < sizeof leave / sizeof *leave; i++) {
        emit(emitter, leave[i], 4);
    }
}

static void emit_plain(struct emitter *emitter, const struct bxor_instruction *instructions, uint32_t count) {
    emit_function(emitter, instructions, count, 0);
}

static void emit_with_eor3(struct emitter *emitter, const struct bxor_instruction *instructions, uint32_t count) {
    emit_function(emitter, instructions, count, 1);
}

const struct isa bxor_neon = {run_table, exchange, emit_plain}, bxor_neon_eor3 = {run_table, exchange, emit_with_eor3};
