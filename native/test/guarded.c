#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE
#include "guarded.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

uint32_t random_below(uint32_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(state >> 33) % bound;
}

static void protect_inner_pages(struct guarded buffer, int access) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (buffer.mapping == MAP_FAILED || mprotect(buffer.mapping + page, buffer.mapped - 2 * page, access) != 0) {
        abort();
    }
}

struct guarded guarded_new(size_t size, int at_end) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t inner = (size / page + 1) * page;
    struct guarded buffer = {.mapped = inner + 2 * page};
    buffer.mapping = mmap(NULL, buffer.mapped, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    protect_inner_pages(buffer, PROT_READ | PROT_WRITE);
    buffer.bytes = buffer.mapping + page + (at_end ? inner - size : 0);
    for (size_t i = 0; i < size; i++) {
        buffer.bytes[i] = (uint8_t)random_below(256);
    }
    return buffer;
}

void guarded_make_read_only(struct guarded buffer) { protect_inner_pages(buffer, PROT_READ); }

void guarded_free(struct guarded buffer) { munmap(buffer.mapping, buffer.mapped); }
