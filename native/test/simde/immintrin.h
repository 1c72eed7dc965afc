/* Takes the place of the compiler's header, so that loops for AVX-512 and GFNI can be tested on any x86-64 CPU. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#define SIMDE_NO_NATIVE
#include <simde/x86/avx512.h>
#include <simde/x86/gfni.h>
