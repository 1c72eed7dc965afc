#define VECTOR_BYTES 64
#include "table_loop.h"

const struct isa bxor_avx512 = {run_table};
