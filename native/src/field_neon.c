#include <arm_neon.h>

#define MULTIPLY multiply_neon
#define VECTOR_BYTES 16
#define MOST_OUTPUTS 4
#define VECTORS_FOR(outputs) 4
#define BROADCAST_TABLE(address) (vector) vld1q_u8(address)
#define SHUFFLE(table, nibbles) (vector) vqtbl1q_u8((uint8x16_t)(table), (uint8x16_t)(nibbles))
#define SHIFT_BY_FOUR(bytes) ((bytes) >> 4)
#include "field_loops.h"
