/* Chooses how generated code gets at its buffers. Addresses 4096 bytes apart share a set of the first-level cache, so
 * at a power-of-two size the same column of every packet competes for a few sets.
 *
 * Every route writes each output once. run.c adds three cases. Packets under a line are copied to a line each, since
 * the code works on whole lines. On x86, a light matrix of up to 24 outputs stages only its inputs, and writes the
 * outputs in groups; groups share no sums, so larger codes gain nothing. And 8 MiB of generations in one call go in
 * bulk. */
#ifndef BXOR_ROUTE_H
#define BXOR_ROUTE_H

#include "isa.h"

enum route {
    DIRECT,
    WIDE,    /* direct, and done with each line before its rivals push it out */
    STAGED,  /* through padded rows of scratch memory, a tile at a time */
    STREAMED /* staged, and stored past the caches, which saves reading the outputs first */
};

enum { CACHE_PERIOD = 4096, FEWEST_WAYS = 8, MOST_WAYS = 12 };
/* An output of this size has left the nearer caches before anyone reads it. */
enum { STREAMED_BYTES = 4 << 20 };
/* Interleaved programs are dense. With more packets than this, half the registers cost more than the crowding does. */
enum { MOST_WORTH_WIDENING = 64 };

/* The most packets whose columns share a set. A few bytes off a power of two is no better than the power itself. */
static inline size_t crowd_at_stride(size_t packets, size_t stride) {
    return (packets << __builtin_ctzll(((stride + 16) & ~(size_t)31) | CACHE_PERIOD)) / CACHE_PERIOD;
}

static inline size_t crowd_among(uint8_t *const *buffers, size_t count, size_t lines) {
    enum { SETS = CACHE_PERIOD / BXOR_LINE };
    uint16_t in_set[SETS];
    for (size_t set = 0; set < SETS; set++) {
        in_set[set] = 0;
    }
    size_t most = 0;
    for (size_t i = 0; i < count; i++) {
        size_t crowd = ++in_set[((uintptr_t)buffers[i] / BXOR_LINE % SETS) & -lines];
        most = crowd > most ? crowd : most;
    }
    return most;
}

/* With `aligned`, every buffer starts a line. Otherwise each line is needed in two turns of even the wide loop. */
static inline enum route route_for(const struct bxor_program *program, size_t crowd, int aligned) {
    if (crowd <= FEWEST_WAYS) {
        return DIRECT;
    }
    size_t packets = program->inputs + program->outputs;
    int has_wide = program->functions[BXOR_LISTED_WIDE] != 0, fills_lines = isa_of(program)->vector_bytes == BXOR_LINE;
    if (program->packets_per_buffer > 1) {
        return program->packets_per_buffer * packets <= MOST_WORTH_WIDENING ? WIDE : DIRECT;
    }
    if (crowd <= MOST_WAYS) {
        return WIDE;
    }
    if (4 * crowd > packets) {
        return STAGED;
    }
    return fills_lines || (has_wide && aligned) || 16 * crowd <= packets ? WIDE : STAGED;
}

#endif
