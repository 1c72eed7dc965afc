#include <immintrin.h>

typedef long long unaligned_word __attribute__((aligned(1), may_alias));

#define MULTIPLY multiply_gfni_avx512
#define VECTOR_BYTES 64
#define MOST_OUTPUTS 8
#define VECTORS_FOR(outputs) ((outputs) <= 4 ? 4 : 2)
#define BROADCAST_MATRIX(address) (vector) _mm512_set1_epi64(*(const unaligned_word *)(address))
#define AFFINE(bytes, matrix) (vector) _mm512_gf2p8affine_epi64_epi8((__m512i)(bytes), (__m512i)(matrix), 0)
#include "field_loops.h"
