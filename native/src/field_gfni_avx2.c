#include <immintrin.h>

typedef long long unaligned_word __attribute__((aligned(1), may_alias));

#define MULTIPLY multiply_gfni_avx2
#define VECTOR_BYTES 32
#define MOST_OUTPUTS 4
#define VECTORS_FOR(outputs) ((outputs) <= 2 ? 4 : 2)
#define BROADCAST_MATRIX(address) (vector) _mm256_set1_epi64x(*(const unaligned_word *)(address))
#define AFFINE(bytes, matrix) (vector) _mm256_gf2p8affine_epi64_epi8((__m256i)(bytes), (__m256i)(matrix), 0)
#include "field_loops.h"
