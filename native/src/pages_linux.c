#include "pages.h"
#include "system.h"

enum { READ = 1, WRITE = 2, EXECUTE = 4, HIGHEST_ERROR = 4095 };

void *pages_map(size_t size) {
    long address = system_call(MMAP, 0, (long)size, READ | WRITE);
    return address < 0 && address >= -HIGHEST_ERROR ? NULL : (void *)address;
}

/* On ARM every core must discard what it has fetched ahead before it runs new code, and flushing the caches does that
 * for this core alone. Where Linux is too old to interrupt the others for us, the code is refused. */
static int synchronize_cores(void) {
#if defined(__aarch64__)
    enum { SYNC_CORE = 32, REGISTER_SYNC_CORE = 64 };
    return system_call(MEMBARRIER, REGISTER_SYNC_CORE, 0, 0) == 0 && system_call(MEMBARRIER, SYNC_CORE, 0, 0) == 0;
#else
    return 1;
#endif
}

int pages_seal(void *pages, size_t size) {
    /* On ARM, instruction fetch does not see stores until the caches are made to agree. */
    __builtin___clear_cache(pages, (char *)pages + size);
    return system_call(MPROTECT, (long)pages, (long)size, READ | EXECUTE) == 0 && synchronize_cores();
}

void pages_unmap(const void *pages, size_t size) { system_call(MUNMAP, (long)pages, (long)size, 0); }
