/* Buffers that touch an unmapped page. They catch stray accesses by generated code, which sanitizers cannot see. */
#ifndef BXOR_GUARDED_H
#define BXOR_GUARDED_H

#include <stddef.h>
#include <stdint.h>

struct guarded {
    uint8_t *bytes;
    uint8_t *mapping;
    size_t mapped;
};

/* The buffer ends at a guard page if `at_end`, and starts at one otherwise. It holds random bytes. */
struct guarded guarded_new(size_t size, int at_end);
void guarded_make_read_only(struct guarded buffer);
void guarded_free(struct guarded buffer);

/* The same sequence on every run. */
uint32_t random_below(uint32_t bound);

#endif
