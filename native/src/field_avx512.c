#include <immintrin.h>

#define MULTIPLY multiply_avx512
#define VECTOR_BYTES 64
#define MOST_OUTPUTS 8
#define VECTORS_FOR(outputs) 2
#define BROADCAST_TABLE(address) (vector) _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)(address)))
#define SHUFFLE(table, nibbles) (vector) _mm512_shuffle_epi8((__m512i)(table), (__m512i)(nibbles))
#define SHIFT_BY_FOUR(bytes) ((vector)_mm512_srli_epi16((__m512i)(bytes), 4) & 15)
#include "field_loops.h"
