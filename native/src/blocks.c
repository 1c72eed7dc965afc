#include "blocks.h"
#include "pages.h"

enum { FEWEST_BLOCKS = 256 };

static struct block {
    const void *pages;
    size_t size;
} *blocks;
static size_t count, capacity;

static int grow(void) {
    size_t larger = capacity ? 2 * capacity : FEWEST_BLOCKS;
    /* Volatile, or the compiler would call memcpy, which is not there. */
    volatile struct block *moved = pages_map(larger * sizeof *blocks);
    if (!moved) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        moved[i].pages = blocks[i].pages;
        moved[i].size = blocks[i].size;
    }
    if (blocks) {
        pages_unmap(blocks, capacity * sizeof *blocks);
    }
    blocks = (struct block *)moved;
    capacity = larger;
    return 1;
}

const void *blocks_keep(const void *pages, size_t size) {
    if (pages && count == capacity && !grow()) {
        pages_unmap(pages, size);
        return NULL;
    }
    if (pages) {
        blocks[count++] = (struct block){pages, size};
    }
    return pages;
}

void blocks_release(const void *pages) {
    for (size_t i = count; i-- > 0;) {
        if (blocks[i].pages == pages) {
            pages_unmap(pages, blocks[i].size);
            blocks[i] = blocks[--count];
            return;
        }
    }
}

void blocks_release_all(void) {
    while (count > 0) {
        blocks_release(blocks[count - 1].pages);
    }
    if (blocks) {
        pages_unmap(blocks, capacity * sizeof *blocks);
    }
    blocks = NULL;
    capacity = 0;
}
