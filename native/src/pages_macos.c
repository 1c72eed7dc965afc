/* Code that is written once and then sealed needs no MAP_JIT, so the JVM's own write protection is left alone. */
#include "pages.h"

/* Declared here, so that a cross-compiler with no SDK can check this file. */
void *mmap(void *address, size_t size, int access, int flags, int file, long long offset);
int mprotect(void *address, size_t size, int access);
int munmap(void *address, size_t size);
void sys_icache_invalidate(void *address, size_t size);

enum { READ = 1, WRITE = 2, EXECUTE = 4, PRIVATE_ANONYMOUS = 0x1002 };

void *pages_map(size_t size) {
    void *pages = mmap(NULL, size, READ | WRITE, PRIVATE_ANONYMOUS, -1, 0);
    return pages == (void *)-1 ? NULL : pages;
}

int pages_seal(void *pages, size_t size) {
    if (mprotect(pages, size, READ | EXECUTE) != 0) {
        return 0;
    }
    sys_icache_invalidate(pages, size);
    return 1;
}

void pages_unmap(const void *pages, size_t size) { munmap((void *)pages, size); }
