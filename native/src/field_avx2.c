#include <immintrin.h>

#define MULTIPLY multiply_avx2
#define VECTOR_BYTES 32
#define MOST_OUTPUTS 4
#define VECTORS_FOR(outputs) 2
#define BROADCAST_TABLE(address) (vector) _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(address)))
#define SHUFFLE(table, nibbles) (vector) _mm256_shuffle_epi8((__m256i)(table), (__m256i)(nibbles))
#define SHIFT_BY_FOUR(bytes) ((vector)_mm256_srli_epi16((__m256i)(bytes), 4) & 15)
#include "field_loops.h"
