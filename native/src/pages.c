#include "pages.h"
#include "system.h"

enum { READ = 1, WRITE = 2, EXECUTE = 4, HIGHEST_ERROR = 4095 };

void *pages_map(size_t size) {
    long address = system_call(MMAP, 0, (long)size, READ | WRITE);
    return address < 0 && address >= -HIGHEST_ERROR ? NULL : (void *)address;
}

int pages_seal(void *pages, size_t size) {
    /* On ARM, instruction fetch does not see stores until the caches are made to agree. */
    __builtin___clear_cache(pages, (char *)pages + size);
    return system_call(MPROTECT, (long)pages, (long)size, READ | EXECUTE) == 0;
}

void pages_unmap(const void *pages, size_t size) { system_call(MUNMAP, (long)pages, (long)size, 0); }
