#define VECTOR_BYTES 32
#include "table_loop.h"

const struct isa bxor_avx2 = {run_table};
