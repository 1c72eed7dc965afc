#include "programs.h"
#include "guarded.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_OPERANDS = 9, MAX_REGISTERS = 32, MIXING = 100 };
enum { MAX_INSTRUCTIONS = 3 * (MAX_REGISTERS + SLOTS + MIXING + MAX_PACKETS) + 1 };
enum { MAX_FUNCTION_BYTES = sizeof(struct bxor_function) + MAX_INSTRUCTIONS * sizeof(struct bxor_instruction) };

static const struct {
    uint32_t registers, pointers;
    int three_way, is_arm;
} MACHINES[BXOR_ISA_COUNT] = {[BXOR_AVX2] = {16, 11, 0, 0},
                              [BXOR_AVX512] = {32, 11, 1, 0},
                              [BXOR_NEON] = {32, 13, 0, 1},
                              [BXOR_NEON_EOR3] = {32, 13, 1, 1}};

/* Fills the slots, then the outputs, each from anything written before it. */
struct sample random_steps(struct bxor_program shape) {
    struct bxor_program *program = malloc(sizeof shape + sizeof(uint32_t) * (SLOTS + MAX_PACKETS) * (2 + MAX_OPERANDS));
    *program = shape;
    program->slots = SLOTS;
    uint32_t inputs = shape.inputs * shape.packets_per_buffer, outputs = shape.outputs * shape.packets_per_buffer;
    uint32_t known[SLOTS + 2 * MAX_PACKETS], count = 0;
    for (; count < inputs; count++) {
        known[count] = count;
    }
    for (uint32_t step = 0; step < SLOTS + outputs; step++, count++) {
        uint32_t operands = random_below(MAX_OPERANDS + 1);
        known[count] = inputs + (step < SLOTS ? outputs + step : step - SLOTS);
        program->steps[program->words++] = operands;
        program->steps[program->words++] = known[count];
        while (operands--) {
            program->steps[program->words++] = known[random_below(count)];
        }
    }
    return (struct sample){program, NULL};
}

static uint32_t place(uint32_t area, uint32_t index) { return area << 30 | index; }

static void append(struct bxor_function *function, uint32_t operation, uint32_t target, uint32_t source,
                   uint32_t pointer, uint32_t operand) {
    function->instructions[function->count++] =
        (struct bxor_instruction){(uint8_t)operation, (uint8_t)target, (uint8_t)source, (uint8_t)pointer, operand};
}

/* The last slot is beyond the reach of the short encodings. */
static uint32_t slot(const struct bxor_program *shape, uint32_t number) {
    return place(BXOR_SCRATCH, number == SLOTS - 1 ? shape->slots - 1 : number);
}

/* Fills every register and slot, mixes them at random, and then writes every output. */
static struct bxor_function *random_function(const struct bxor_program *shape, uint32_t registers) {
    struct bxor_function *function = calloc(1, MAX_FUNCTION_BYTES);
    uint32_t inputs = shape->inputs * shape->packets_per_buffer;
    for (uint32_t i = 0; i < registers; i++) {
        append(function, BXOR_LOAD, i, 0, 0, place(BXOR_INPUT, random_below(inputs)));
    }
    for (uint32_t i = 0; shape->slots > 0 && i < SLOTS; i++) {
        append(function, BXOR_STORE, random_below(registers), 0, 0, slot(shape, i));
    }
    for (int i = 0; i < MIXING; i++) {
        uint32_t operation = random_below(BXOR_ZERO + 1), target = random_below(registers);
        uint32_t operands[] = {place(BXOR_REGISTER, (target + 1 + random_below(registers - 1)) % registers),
                               place(BXOR_INPUT, random_below(inputs)), slot(shape, random_below(SLOTS))};
        uint32_t choices = operation != BXOR_LOAD && MACHINES[shape->isa].is_arm ? 1 : shape->slots > 0 ? 3 : 2;
        if ((operation != BXOR_STORE || shape->slots > 0) &&
            (operation != BXOR_XOR3 || MACHINES[shape->isa].three_way)) {
            append(function, operation, target, random_below(registers), 0,
                   operands[operation == BXOR_STORE ? 2 : random_below(choices)]);
        }
    }
    for (uint32_t i = 0; i < shape->outputs * shape->packets_per_buffer; i++) {
        append(function, BXOR_STORE, random_below(registers), 0, 0, place(BXOR_OUTPUT, i));
    }
    return function;
}

/* Writes one form of a function, and returns where the next goes. On x86, pointer 0 keeps buffer 0 throughout. */
static struct bxor_function *write_form(struct bxor_function *function, const struct bxor_program *shape,
                                        const struct bxor_function *plain, uint32_t form, uint32_t width) {
    int listed = form <= BXOR_LISTED_WIDE, is_arm = MACHINES[shape->isa].is_arm;
    *function = (struct bxor_function){form, width, listed && !is_arm, 0};
    if (function->setup) {
        append(function, BXOR_POINT, 0, 0, 0, 0);
    }
    for (const struct bxor_instruction *it = plain->instructions; it < plain->instructions + plain->count; it++) {
        uint32_t area = BXOR_AREA(it->place), packet = BXOR_INDEX(it->place), pointer = 0;
        if (!listed || area > BXOR_OUTPUT) {
            append(function, it->operation, it->target, it->source, 0, it->place);
            continue;
        }
        uint32_t buffer = packet / shape->packets_per_buffer + (area == BXOR_OUTPUT ? shape->inputs : 0);
        if (buffer >= function->setup) {
            pointer = function->setup + random_below(MACHINES[shape->isa].pointers - function->setup);
            append(function, BXOR_POINT, 0, 0, pointer, buffer);
        }
        if (is_arm) {
            append(function, BXOR_ADVANCE, 0, 0, pointer, 0);
        }
        append(function, it->operation, it->target, it->source, pointer,
               place(area, packet % shape->packets_per_buffer));
    }
    return (struct bxor_function *)(function->instructions + function->count);
}

struct sample random_code(struct bxor_program shape) {
    int is_arm = MACHINES[shape.isa].is_arm;
    uint32_t width = shape.isa == BXOR_AVX512 ? 1 : 1 + random_below(2), forms = 0;
    shape.slots = random_below(2) ? 0 : 140;
    struct bxor_function *plain = random_function(&shape, MACHINES[shape.isa].registers / width);
    struct bxor_function *functions = malloc(BXOR_FORMS * MAX_FUNCTION_BYTES), *next = functions;
    for (uint32_t form = 0; form < BXOR_FORMS; form++) {
        int wide = form == BXOR_LISTED_WIDE || form == BXOR_STRIDED_WIDE;
        if (form == BXOR_LISTED ||
            (!is_arm && (wide ? width == 2 : 1) && (form == BXOR_LISTED_WIDE || shape.packets_per_buffer == 1))) {
            next = write_form(next, &shape, plain, form, wide || is_arm ? width : 1);
            forms++;
        }
    }
    struct sample sample = {bxor_generate(&shape, functions, forms), plain};
    free(functions);
    return sample;
}

void sample_free(struct sample sample) {
    if (sample.plain) {
        bxor_release(sample.program);
        free(sample.plain);
    } else {
        free((void *)sample.program);
    }
}

static void evaluate_steps(const struct bxor_program *program, const uint8_t *inputs, uint8_t *outputs) {
    uint8_t places[2 * MAX_PACKETS + SLOTS] = {0};
    memcpy(places, inputs, program->inputs * program->packets_per_buffer);
    for (const uint32_t *step = program->steps; step < program->steps + program->words; step += 2 + step[0]) {
        for (uint32_t i = 0; i < step[0]; i++) {
            places[step[1]] ^= places[step[2 + i]];
        }
    }
    memcpy(outputs, places + program->inputs * program->packets_per_buffer,
           program->outputs * program->packets_per_buffer);
}

void evaluate(struct sample sample, const uint8_t *inputs, uint8_t *outputs) {
    if (!sample.plain) {
        evaluate_steps(sample.program, inputs, outputs);
        return;
    }
    uint8_t bytes[4][MAX_PACKETS] = {{0}};
    memcpy(bytes[BXOR_INPUT], inputs, MAX_PACKETS);
    for (uint32_t i = 0; i < sample.plain->count; i++) {
        struct bxor_instruction it = sample.plain->instructions[i];
        uint8_t *target = &bytes[BXOR_REGISTER][it.target], ignored = 0;
        uint8_t *operand = it.operation == BXOR_ZERO ? &ignored : &bytes[BXOR_AREA(it.place)][BXOR_INDEX(it.place)];
        uint8_t sum = bytes[BXOR_REGISTER][it.source] ^ *operand;
        uint8_t results[] = {[BXOR_LOAD] = *operand,
                             [BXOR_STORE] = *target,
                             [BXOR_XOR] = sum,
                             [BXOR_XOR3] = *target ^ sum,
                             [BXOR_ZERO] = 0};
        *(it.operation == BXOR_STORE ? operand : target) = results[it.operation];
    }
    memcpy(outputs, bytes[BXOR_OUTPUT], MAX_PACKETS);
}
