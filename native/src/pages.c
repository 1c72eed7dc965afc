#include "pages.h"

enum { READ = 1, WRITE = 2, EXECUTE = 4, PRIVATE_ANONYMOUS = 0x22, HIGHEST_ERROR = 4095 };

enum { MMAP = 9, MPROTECT = 10, MUNMAP = 11 };

/* The last two arguments are those of an anonymous mmap, and the other calls ignore them. */
static long system_call(long number, const void *address, size_t size, long access) {
    register long flags __asm__("r10") = PRIVATE_ANONYMOUS, file __asm__("r8") = -1, offset __asm__("r9") = 0;
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(address), "S"(size), "d"(access), "r"(flags), "r"(file), "r"(offset)
                     : "rcx", "r11", "memory");
    return number;
}

void *pages_map(size_t size) {
    long address = system_call(MMAP, NULL, size, READ | WRITE);
    return address < 0 && address >= -HIGHEST_ERROR ? NULL : (void *)address;
}

int pages_seal(void *pages, size_t size) { return system_call(MPROTECT, pages, size, READ | EXECUTE) == 0; }

void pages_unmap(const void *pages, size_t size) { system_call(MUNMAP, pages, size, 0); }
