/* Makes generated code, and runs it over packets of any length and alignment. */
#include "isa.h"
#include "pages.h"

/* The start of a mapping. The function follows in the next cache line. */
struct bxor_code {
    const struct isa *isa;
    generated *function;
    size_t mapped;
    uint32_t inputs, outputs, slots;
};

const struct bxor_code *bxor_generate(uint32_t isa, const struct bxor_instruction *instructions, uint32_t count,
                                      uint32_t inputs, uint32_t outputs, uint32_t slots) {
    struct emitter emitter = {NULL, 0};
    bxor_isa(isa)->emit_function(&emitter, instructions, count);
    size_t mapped = BXOR_LINE + emitter.size;
    struct bxor_code *code = pages_map(mapped);
    if (!code) {
        return NULL;
    }
    emitter = (struct emitter){(uint8_t *)code + BXOR_LINE, 0};
    bxor_isa(isa)->emit_function(&emitter, instructions, count);
    *code = (struct bxor_code){bxor_isa(isa), (generated *)(uintptr_t)emitter.bytes, mapped, inputs, outputs, slots};
    if (!pages_seal(code, mapped)) {
        bxor_release(code);
        return NULL;
    }
    return code;
}

void bxor_release(const struct bxor_code *code) { pages_unmap(code, code->mapped); }

/* Outputs overwrite the inputs of the line before, which are spent, so the stage is half the size that it would be. */
static void run_staged(const struct bxor_code *code, const uint8_t *in, uint8_t *out, size_t stride, size_t length,
                       uint8_t *scratch, int streaming) {
    struct exchange tiles = {
        in, out,      scratch + code->slots * BXOR_LINE, stride, BXOR_TILE + BXOR_LINE, code->inputs, code->outputs, 0,
        0,  streaming};
    for (size_t left = length;; left -= tiles.in_bytes) {
        tiles.in += tiles.in_bytes;
        tiles.out += tiles.out_bytes;
        tiles.out_bytes = tiles.in_bytes;
        tiles.in_bytes = left < BXOR_TILE ? left : BXOR_TILE;
        code->isa->exchange(&tiles);
        if (left == 0) {
            return;
        }
        code->function(tiles.stage + BXOR_LINE, tiles.stage, tiles.row, tiles.in_bytes, scratch);
    }
}

void bxor_run_code(const struct bxor_code *code, const uint8_t *in, size_t in_offset, uint8_t *out, size_t out_offset,
                   size_t stride, size_t length, uint8_t *scratch, uint32_t route) {
    in += in_offset;
    out += out_offset;
    /* Ragged ends are each covered by a whole line that overlaps the middle and writes the same bytes there. Where all
     * outputs can be aligned at once they are, since a store across two lines costs as much as two. */
    int aligned = stride % BXOR_LINE == 0 && length >= 4 * BXOR_LINE;
    size_t head = aligned ? -(uintptr_t)out % BXOR_LINE : 0;
    size_t middle = (length - head) / BXOR_LINE * BXOR_LINE;
    if (head > 0) {
        code->function(in, out, stride, BXOR_LINE, scratch);
    }
    if (route == BXOR_DIRECT) {
        code->function(in + head, out + head, stride, middle, scratch);
    } else {
        run_staged(code, in + head, out + head, stride, middle, scratch, aligned && route == BXOR_STREAMED);
    }
    if (head + middle < length) {
        code->function(in + length - BXOR_LINE, out + length - BXOR_LINE, stride, BXOR_LINE, scratch);
    }
}

void bxor_run_small(const struct bxor_code *code, const uint8_t *in, size_t in_offset, uint8_t *out, size_t out_offset,
                    size_t length) {
    if ((((uintptr_t)out + out_offset) | length) % BXOR_LINE == 0) {
        code->function(in + in_offset, out + out_offset, length, length, NULL);
    } else {
        bxor_run_code(code, in, in_offset, out, out_offset, length, length, NULL, BXOR_DIRECT);
    }
}
