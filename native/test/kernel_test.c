/* Runs random programs on every instruction set that this CPU has, against a byte-by-byte reference. */
#include "bxor.h"
#include "guarded.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PACKETS = 140, SLOTS = 6, MAX_OPERANDS = 9, REGISTERS = 32, INSTRUCTIONS = 100, ROUNDS = 500 };

static const uint32_t REGISTERS_OF[BXOR_ISA_COUNT] = {
    [BXOR_AVX2] = 16, [BXOR_AVX512] = 32, [BXOR_NEON] = 31, [BXOR_NEON_EOR3] = 31};

struct shape {
    uint32_t inputs, outputs;
    size_t length, stride;
};

/* One byte of every packet, slot and register. */
typedef uint8_t column[4][MAX_PACKETS];

static uint32_t place(uint32_t area, uint32_t index) { return area << 30 | index; }

static size_t extent(struct shape shape, uint32_t packets) { return (packets - 1) * shape.stride + shape.length; }

static struct shape random_shape(size_t length) {
    size_t padding = random_below(2) ? 0 : random_below(100);
    uint32_t most = random_below(8) ? 24 : MAX_PACKETS;
    return (struct shape){1 + random_below(most), 1 + random_below(most), length, length + padding};
}

/* Fills the scratch slots, then the outputs, each from anything written before it. */
static struct bxor_table *random_table(uint32_t isa, struct shape shape) {
    struct bxor_table *table = malloc(sizeof *table + sizeof(uint32_t) * (SLOTS + MAX_PACKETS) * (2 + MAX_OPERANDS));
    *table = (struct bxor_table){isa, 64 * (1 + random_below(20)), 0};
    uint32_t known[SLOTS + 2 * MAX_PACKETS], count = 0;
    for (; count < shape.inputs; count++) {
        known[count] = place(BXOR_INPUT, count);
    }
    for (uint32_t step = 0; step < SLOTS + shape.outputs; step++) {
        uint32_t operands = random_below(MAX_OPERANDS + 1);
        known[count] = step < SLOTS ? place(BXOR_SCRATCH, step) : place(BXOR_OUTPUT, step - SLOTS);
        table->steps[table->words++] = operands;
        table->steps[table->words++] = known[count];
        while (operands--) {
            table->steps[table->words++] = known[random_below(count)];
        }
        count++;
    }
    return table;
}

static void evaluate_table(const void *program, column bytes) {
    const struct bxor_table *table = program;
    for (const uint32_t *step = table->steps; step < table->steps + table->words; step += 2 + step[0]) {
        uint8_t sum = 0;
        for (uint32_t i = 0; i < step[0]; i++) {
            sum ^= bytes[BXOR_AREA(step[2 + i])][BXOR_INDEX(step[2 + i])];
        }
        bytes[BXOR_AREA(step[1])][BXOR_INDEX(step[1])] = sum;
    }
}

/* The output as it must be afterwards, with the padding between packets untouched. */
static uint8_t *expected_output(struct shape shape, const uint8_t *in, const uint8_t *out,
                                void (*evaluate)(const void *, column), const void *program) {
    uint8_t *expected = memcpy(malloc(extent(shape, shape.outputs) + 1), out, extent(shape, shape.outputs));
    for (size_t at = 0; at < shape.length; at++) {
        column bytes = {{0}};
        for (uint32_t i = 0; i < shape.inputs; i++) {
            bytes[BXOR_INPUT][i] = in[i * shape.stride + at];
        }
        evaluate(program, bytes);
        for (uint32_t i = 0; i < shape.outputs; i++) {
            expected[i * shape.stride + at] = bytes[BXOR_OUTPUT][i];
        }
    }
    return expected;
}

struct trial {
    struct guarded in, out, scratch;
    uint8_t *expected;
};

static struct trial begin(struct shape shape, size_t scratch, void (*evaluate)(const void *, column),
                          const void *program) {
    struct trial trial;
    trial.in = guarded_new(extent(shape, shape.inputs), (int)random_below(2));
    trial.out = guarded_new(extent(shape, shape.outputs), (int)random_below(2));
    trial.scratch = guarded_new(scratch, (int)random_below(2));
    guarded_make_read_only(trial.in);
    trial.expected = expected_output(shape, trial.in.bytes, trial.out.bytes, evaluate, program);
    return trial;
}

static int end(struct shape shape, struct trial trial) {
    int same = memcmp(trial.expected, trial.out.bytes, extent(shape, shape.outputs)) == 0;
    free(trial.expected);
    guarded_free(trial.in);
    guarded_free(trial.out);
    guarded_free(trial.scratch);
    return same;
}

static int table_matches_reference(uint32_t isa, size_t length) {
    struct shape shape = random_shape(length);
    struct bxor_table *table = random_table(isa, shape);
    struct trial trial = begin(shape, SLOTS * table->tile, evaluate_table, table);
    bxor_run_table(table, trial.in.bytes, 0, trial.out.bytes, 0, shape.stride, length, trial.scratch.bytes);
    free(table);
    return end(shape, trial);
}

struct straight {
    uint32_t count;
    struct bxor_instruction instructions[REGISTERS + SLOTS + INSTRUCTIONS + MAX_PACKETS];
};

static void append(struct straight *code, uint32_t operation, uint32_t target, uint32_t source, uint32_t operand) {
    code->instructions[code->count++] =
        (struct bxor_instruction){(uint8_t)operation, (uint8_t)target, (uint8_t)source, 0, operand};
}

/* Fills every register and slot, mixes them at random, and then writes every output. */
static struct straight random_code(uint32_t registers, uint32_t slots, struct shape shape) {
    struct straight code = {0};
    for (uint32_t i = 0; i < registers; i++) {
        append(&code, BXOR_LOAD, i, 0, place(BXOR_INPUT, random_below(shape.inputs)));
    }
    for (uint32_t i = 0; i < slots; i++) {
        append(&code, BXOR_STORE, random_below(registers), 0, place(BXOR_SCRATCH, i));
    }
    for (int i = 0; i < INSTRUCTIONS; i++) {
        uint32_t operation = random_below(BXOR_ZERO + 1), target = random_below(registers);
        uint32_t operands[] = {place(BXOR_INPUT, random_below(shape.inputs)),
                               place(BXOR_REGISTER, (target + 1 + random_below(registers - 1)) % registers),
                               place(BXOR_SCRATCH, random_below(SLOTS))};
        if (operation != BXOR_STORE || slots > 0) {
            append(&code, operation, target, random_below(registers),
                   operands[operation == BXOR_STORE ? 2 : random_below(slots > 0 ? 3 : 2)]);
        }
    }
    for (uint32_t i = 0; i < shape.outputs; i++) {
        append(&code, BXOR_STORE, random_below(registers), 0, place(BXOR_OUTPUT, i));
    }
    return code;
}

static void evaluate_code(const void *program, column bytes) {
    const struct straight *code = program;
    for (const struct bxor_instruction *it = code->instructions; it < code->instructions + code->count; it++) {
        uint8_t *target = &bytes[BXOR_REGISTER][it->target],
                *operand = &bytes[BXOR_AREA(it->place)][BXOR_INDEX(it->place)];
        uint8_t sum = bytes[BXOR_REGISTER][it->source] ^ *operand;
        uint8_t results[] = {[BXOR_LOAD] = *operand,
                             [BXOR_STORE] = *target,
                             [BXOR_XOR] = sum,
                             [BXOR_XOR3] = *target ^ sum,
                             [BXOR_ZERO] = 0};
        *(it->operation == BXOR_STORE ? operand : target) = results[it->operation];
    }
}

static int code_matches_reference(uint32_t isa, size_t length) {
    struct shape shape = random_shape(BXOR_LINE + (random_below(2) ? length : length / BXOR_LINE * BXOR_LINE));
    uint32_t route = random_below(BXOR_STREAMED + 1), slots = random_below(2) ? SLOTS : 0;
    struct straight straight = random_code(REGISTERS_OF[isa], slots, shape);
    const struct bxor_code *code =
        bxor_generate(isa, straight.instructions, straight.count, shape.inputs, shape.outputs, slots);
    size_t rows = route == BXOR_DIRECT ? 0 : shape.inputs > shape.outputs ? shape.inputs : shape.outputs;
    struct trial trial = begin(shape, slots * BXOR_LINE + rows * (BXOR_TILE + BXOR_LINE), evaluate_code, &straight);
    if (rows == 0 && slots == 0 && shape.stride == shape.length) {
        bxor_run_small(code, trial.in.bytes, 0, trial.out.bytes, 0, shape.length);
    } else {
        bxor_run_code(code, trial.in.bytes, 0, trial.out.bytes, 0, shape.stride, shape.length, trial.scratch.bytes,
                      route);
    }
    bxor_release(code);
    return end(shape, trial);
}

int main(void) {
    int passed = 0, failed = 0;
    for (uint32_t isa = 0; isa < BXOR_ISA_COUNT; isa++) {
        for (size_t round = 0; round < ROUNDS && (bxor_supported() >> isa & 1); round++) {
            size_t length = round < ROUNDS / 2 ? round : random_below(3000);
            int table = table_matches_reference(isa, length), code = code_matches_reference(isa, length);
            passed += table + code;
            failed += !table + !code;
            if (!table || !code) {
                printf("instruction set %u, round %zu: the %s is wrong\n", isa, round,
                       table ? "generated code" : "table");
            }
        }
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0 || passed == 0;
}
