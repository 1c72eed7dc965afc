#include "pages.h"

#include <windows.h>

void *pages_map(size_t size) { return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE); }

int pages_seal(void *pages, size_t size) {
    DWORD before;
    return VirtualProtect(pages, size, PAGE_EXECUTE_READ, &before) &&
           FlushInstructionCache(GetCurrentProcess(), pages, size);
}

void pages_unmap(const void *pages, size_t size) {
    (void)size;
    VirtualFree((void *)pages, 0, MEM_RELEASE);
}
