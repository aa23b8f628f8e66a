#include "textflag.h"

// The comparers of rows.go. Eight accumulators take 64 states (AVX-512) or 32
// (AVX2) through every coordinate, and are then compared with the limit. There
// is no fused multiply-add: it would round differently from the portable path.
//
// DI: next output    CX: outputs left    SI: states
// R8: the one state  R9: its length      R10: coordinate
// Register 8 holds the coordinate, 9 is scratch, 10 the limit, 11 all but the sign bit.

#define ARGUMENTS \
	MOVQ out_base+0(FP), DI; \
	MOVQ out_len+8(FP), CX; \
	MOVQ blocks_base+24(FP), SI; \
	MOVQ state_base+48(FP), R8; \
	MOVQ state_len+56(FP), R9; \
	MOVQ $0x7fffffffffffffff, AX; \
	VMOVQ AX, X11

// A term turns the difference in d into what the metric gathers.
#define SQUARE(d, mask) VMULPD d, d, d
#define ABSOLUTE(d, mask) VANDPD mask, d, d

#define FIRST(TERM, at, acc, q, mask) VSUBPD at, q, acc; TERM(acc, mask)
#define NEXT(TERM, GATHER, at, acc, q, d, mask) VSUBPD at, q, d; TERM(d, mask); GATHER d, acc, acc

#define LESS $0x11

#define FIRST512(TERM, n, acc) FIRST(TERM, (64*n)(SI), acc, Z8, Z11)
#define NEXT512(TERM, GATHER, n, acc) NEXT(TERM, GATHER, (64*n)(SI), acc, Z8, Z9, Z11)
#define STORE512(n, low, high) \
	VCMPPD LESS, Z10, low, K1; \
	VCMPPD LESS, Z10, high, K2; \
	KUNPCKBW K1, K2, K1; \
	KMOVW K1, (2*n)(DI)

#define AVX512(TERM, GATHER) \
	ARGUMENTS; \
	VBROADCASTSD X11, Z11; \
	VBROADCASTSD limit+72(FP), Z10; \
word: \
	VBROADCASTSD (R8), Z8; \
	FIRST512(TERM, 0, Z0); FIRST512(TERM, 1, Z1); FIRST512(TERM, 2, Z2); FIRST512(TERM, 3, Z3); \
	FIRST512(TERM, 4, Z4); FIRST512(TERM, 5, Z5); FIRST512(TERM, 6, Z6); FIRST512(TERM, 7, Z7); \
	XORQ R10, R10; \
	JMP advance; \
coordinate: \
	VBROADCASTSD (R8)(R10*8), Z8; \
	NEXT512(TERM, GATHER, 0, Z0); NEXT512(TERM, GATHER, 1, Z1); NEXT512(TERM, GATHER, 2, Z2); NEXT512(TERM, GATHER, 3, Z3); \
	NEXT512(TERM, GATHER, 4, Z4); NEXT512(TERM, GATHER, 5, Z5); NEXT512(TERM, GATHER, 6, Z6); NEXT512(TERM, GATHER, 7, Z7); \
advance: \
	ADDQ $512, SI; \
	INCQ R10; \
	CMPQ R10, R9; \
	JLT coordinate; \
	STORE512(0, Z0, Z1); STORE512(1, Z2, Z3); STORE512(2, Z4, Z5); STORE512(3, Z6, Z7); \
	ADDQ $8, DI; \
	DECQ CX; \
	JNZ word; \
	VZEROUPPER; \
	RET

#define FIRST256(TERM, n, acc) FIRST(TERM, (32*n)(DX), acc, Y8, Y11)
#define NEXT256(TERM, GATHER, n, acc) NEXT(TERM, GATHER, (32*n)(DX), acc, Y8, Y9, Y11)
#define SHIFT256(acc) \
	VCMPPD LESS, Y10, acc, acc; \
	VMOVMSKPD acc, BX; \
	SHLL $4, AX; \
	ORL BX, AX

// DX walks one half of a block, whose offset is in R11.
#define AVX2(TERM, GATHER) \
	ARGUMENTS; \
	VBROADCASTSD X11, Y11; \
	VBROADCASTSD limit+72(FP), Y10; \
	XORQ R11, R11; \
half: \
	LEAQ (SI)(R11*1), DX; \
	VBROADCASTSD (R8), Y8; \
	FIRST256(TERM, 0, Y0); FIRST256(TERM, 1, Y1); FIRST256(TERM, 2, Y2); FIRST256(TERM, 3, Y3); \
	FIRST256(TERM, 4, Y4); FIRST256(TERM, 5, Y5); FIRST256(TERM, 6, Y6); FIRST256(TERM, 7, Y7); \
	XORQ R10, R10; \
	JMP advance; \
coordinate: \
	VBROADCASTSD (R8)(R10*8), Y8; \
	NEXT256(TERM, GATHER, 0, Y0); NEXT256(TERM, GATHER, 1, Y1); NEXT256(TERM, GATHER, 2, Y2); NEXT256(TERM, GATHER, 3, Y3); \
	NEXT256(TERM, GATHER, 4, Y4); NEXT256(TERM, GATHER, 5, Y5); NEXT256(TERM, GATHER, 6, Y6); NEXT256(TERM, GATHER, 7, Y7); \
advance: \
	ADDQ $512, DX; \
	INCQ R10; \
	CMPQ R10, R9; \
	JLT coordinate; \
	XORL AX, AX; \
	SHIFT256(Y7); SHIFT256(Y6); SHIFT256(Y5); SHIFT256(Y4); \
	SHIFT256(Y3); SHIFT256(Y2); SHIFT256(Y1); SHIFT256(Y0); \
	MOVL AX, (DI); \
	ADDQ $4, DI; \
	XORQ $256, R11; \
	JNZ half; \
	LEAQ -256(DX), SI; \
	DECQ CX; \
	JNZ half; \
	VZEROUPPER; \
	RET

TEXT ·euclideanAVX512(SB), NOSPLIT, $0-80
	AVX512(SQUARE, VADDPD)

TEXT ·manhattanAVX512(SB), NOSPLIT, $0-80
	AVX512(ABSOLUTE, VADDPD)

TEXT ·supremumAVX512(SB), NOSPLIT, $0-80
	AVX512(ABSOLUTE, VMAXPD)

TEXT ·euclideanAVX2(SB), NOSPLIT, $0-80
	AVX2(SQUARE, VADDPD)

TEXT ·manhattanAVX2(SB), NOSPLIT, $0-80
	AVX2(ABSOLUTE, VADDPD)

TEXT ·supremumAVX2(SB), NOSPLIT, $0-80
	AVX2(ABSOLUTE, VMAXPD)
