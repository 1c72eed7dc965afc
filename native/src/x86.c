#include "x86.h"

/* The arguments of `generated`, by the System V convention, and a register for packet offsets. */
enum { OFFSET = 0, LENGTH = 1, STRIDE = 2, OUT = 6, IN = 7, SLOTS = 8 };
/* These hold 1, 3, 5, ... times the stride. An address can scale them by 2, 4 or 8, which reaches the first packets
 * with no further instruction. The last two belong to the caller, and are saved. */
static const uint32_t ODD_MULTIPLES[] = {STRIDE, 9, 10, 11, 3, 5};
enum { MULTIPLES = sizeof ODD_MULTIPLES / sizeof *ODD_MULTIPLES };
enum { MODE_MEMORY = 0x00, MODE_DISPLACED = 0x80, MODE_REGISTER = 0xc0, WITH_INDEX = 4, NO_INDEX = 4 };
enum { XOR_OF_THREE = 0x96 };

static const struct x86_opcode LOAD = {2, 1, 0x6f}, STORE = {2, 1, 0x7f}, XOR = {1, 1, 0xef}, TERNARY = {1, 3, 0x25};

static uint32_t in_register(uint32_t number) { return (uint32_t)BXOR_REGISTER << 30 | number; }

/* imul target, stride, factor: it lets one function serve every packet size. */
static void emit_multiple(struct emitter *emitter, uint32_t target, uint32_t factor) {
    emit(emitter, 0x48 | (target & 8) >> 1, 1);
    emit(emitter, factor < 128 ? 0x6b : 0x69, 1);
    emit(emitter, MODE_REGISTER | (target & 7) << 3 | STRIDE, 1);
    emit(emitter, factor, factor < 128 ? 1 : 4);
}

static void emit_vector(const struct x86_encoding *encoding, struct emitter *emitter, struct x86_opcode opcode,
                        uint32_t target, uint32_t source, uint32_t place) {
    uint32_t area = BXOR_AREA(place), number = BXOR_INDEX(place), field = (target & 7) << 3;
    if (area == BXOR_REGISTER) {
        encoding->prefix(emitter, opcode, target, source, number);
        emit(emitter, MODE_REGISTER | field | (number & 7), 1);
        return;
    }
    if (area == BXOR_SCRATCH) {
        encoding->prefix(emitter, opcode, target, source, SLOTS);
        emit(emitter, MODE_DISPLACED | field | (SLOTS & 7), 1);
        emit(emitter, number * encoding->vector_bytes, 4);
        return;
    }
    uint32_t base = area == BXOR_INPUT ? IN : OUT, scale = 0, index = NO_INDEX;
    for (; number > 0 && number % 2 == 0 && scale < 3; number /= 2) {
        scale++;
    }
    if (number % 2 == 1 && number / 2 < MULTIPLES) {
        index = ODD_MULTIPLES[number / 2];
    } else if (number > 0) {
        emit_multiple(emitter, index = OFFSET, number);
    }
    encoding->prefix(emitter, opcode, target, source, base | (index & 8) << 1);
    emit(emitter, MODE_MEMORY | field | WITH_INDEX, 1);
    emit(emitter, scale << 6 | (index & 7) << 3 | base, 1);
}

static void emit_instruction(const struct x86_encoding *encoding, struct emitter *emitter, struct bxor_instruction it) {
    switch (it.operation) {
    case BXOR_LOAD:
    case BXOR_STORE:
        emit_vector(encoding, emitter, it.operation == BXOR_LOAD ? LOAD : STORE, it.target, 0, it.place);
        break;
    case BXOR_XOR:
        emit_vector(encoding, emitter, XOR, it.target, it.source, it.place);
        break;
    case BXOR_XOR3:
        if (encoding->has_ternary_logic) {
            emit_vector(encoding, emitter, TERNARY, it.target, it.source, it.place);
            emit(emitter, XOR_OF_THREE, 1);
        } else {
            emit_vector(encoding, emitter, XOR, it.target, it.target, in_register(it.source));
            emit_vector(encoding, emitter, XOR, it.target, it.target, it.place);
        }
        break;
    default:
        emit_vector(encoding, emitter, XOR, it.target, it.target, in_register(it.target));
    }
}

static void emit_add(struct emitter *emitter, uint32_t number, uint32_t signed_byte) {
    emit(emitter, 0x8348 | number >> 3, 2);
    emit(emitter, MODE_REGISTER | (number & 7), 1);
    emit(emitter, signed_byte, 1);
}

void x86_emit_function(const struct x86_encoding *encoding, struct emitter *emitter,
                       const struct bxor_instruction *instructions, uint32_t count) {
    emit(emitter, 0xfa1e0ff3, 4); /* endbr64 */
    emit(emitter, 0x5553, 2);     /* push rbx; push rbp */
    for (uint32_t i = 1; i < MULTIPLES; i++) {
        emit_multiple(emitter, ODD_MULTIPLES[i], 2 * i + 1);
    }
    size_t loop = emitter->size;
    for (uint32_t i = 0; i < count; i++) {
        emit_instruction(encoding, emitter, instructions[i]);
    }
    emit_add(emitter, IN, encoding->vector_bytes);
    emit_add(emitter, OUT, encoding->vector_bytes);
    emit_add(emitter, LENGTH, -encoding->vector_bytes);
    emit(emitter, 0x850f, 2); /* jnz */
    emit(emitter, (uint32_t)(loop - (emitter->size + 4)), 4);
    emit(emitter, 0x5b5d, 2);     /* pop rbp; pop rbx */
    emit(emitter, 0xc377f8c5, 4); /* vzeroupper; ret */
}
