/* Runs random programs on every instruction set that this CPU has, against a byte-by-byte reference. */
#include "bxor.h"
#include "guarded.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PACKETS = 24, SLOTS = 6, MAX_OPERANDS = 9, ROUNDS = 600 };

struct shape {
    uint32_t inputs, outputs;
    size_t length, stride;
};

/* One byte of every packet and slot. */
typedef uint8_t column[3][MAX_PACKETS];

static uint32_t place(uint32_t area, uint32_t index) { return area << 30 | index; }

static size_t extent(struct shape shape, uint32_t packets) { return (packets - 1) * shape.stride + shape.length; }

static struct shape random_shape(size_t length) {
    size_t padding = random_below(2) ? 0 : random_below(100);
    return (struct shape){1 + random_below(MAX_PACKETS), 1 + random_below(MAX_PACKETS), length, length + padding};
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

static int table_matches_reference(uint32_t isa, size_t length) {
    struct shape shape = random_shape(length);
    struct bxor_table *table = random_table(isa, shape);
    struct guarded in = guarded_new(extent(shape, shape.inputs), (int)random_below(2));
    struct guarded out = guarded_new(extent(shape, shape.outputs), (int)random_below(2));
    struct guarded scratch = guarded_new(SLOTS * table->tile, (int)random_below(2));
    guarded_make_read_only(in);
    uint8_t *expected = expected_output(shape, in.bytes, out.bytes, evaluate_table, table);
    bxor_run_table(table, in.bytes, 0, out.bytes, 0, shape.stride, length, scratch.bytes);
    int same = memcmp(expected, out.bytes, extent(shape, shape.outputs)) == 0;
    free(expected);
    free(table);
    guarded_free(in);
    guarded_free(out);
    guarded_free(scratch);
    return same;
}

int main(void) {
    int passed = 0, failed = 0;
    for (uint32_t isa = 0; isa < BXOR_ISA_COUNT; isa++) {
        for (size_t round = 0; round < ROUNDS && (bxor_supported() >> isa & 1); round++) {
            size_t length = round < ROUNDS / 2 ? round : random_below(5000);
            if (table_matches_reference(isa, length)) {
                passed++;
            } else {
                failed++;
                printf("instruction set %u is wrong at length %zu\n", isa, length);
            }
        }
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0 || passed == 0;
}
