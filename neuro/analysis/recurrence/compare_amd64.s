#include "textflag.h"

// The comparers of compare.go. Eight accumulators take 32 states through every
// coordinate, and are then compared with the limit. There is no fused
// multiply-add: it would round differently from the portable path.
//
// DI: next output    CX: outputs left    SI: the block of 64 states
// R8: the one state  R9: its length      R10: coordinate
// DX walks one half of the block, whose offset is in R11.
// Y8: the coordinate  Y9: scratch  Y10: the limit  Y11: all but the sign bit

// A term turns the difference in d into what the metric gathers.
#define SQUARE(d) VMULPD d, d, d
#define ABSOLUTE(d) VANDPD Y11, d, d

#define FIRST(TERM, n, acc) VSUBPD (32*n)(DX), Y8, acc; TERM(acc)
#define NEXT(TERM, GATHER, n, acc) VSUBPD (32*n)(DX), Y8, Y9; TERM(Y9); GATHER Y9, acc, acc

// Floats that are not negative sort as their bits do, and the integer
// comparison leaves the floating-point units free.
#define BELOW(a, b) VPCMPGTQ a, Y10, a; VPCMPGTQ b, Y10, b; VPACKSSDW b, a, a

// Packing works within each half of a register. This undoes the order that it leaves.
DATA order<>+0(SB)/8, $0x0b0a030209080100
DATA order<>+8(SB)/8, $0x0f0e07060d0c0504
GLOBL order<>(SB), RODATA|NOPTR, $16

#define COMPARE(TERM, GATHER) \
	MOVQ out_base+0(FP), DI; \
	MOVQ out_len+8(FP), CX; \
	MOVQ blocks_base+24(FP), SI; \
	MOVQ state_base+48(FP), R8; \
	MOVQ state_len+56(FP), R9; \
	VPCMPEQQ Y11, Y11, Y11; \
	VPSRLQ $1, Y11, Y11; \
	VBROADCASTSD limit+72(FP), Y10; \
	VBROADCASTI128 order<>(SB), Y12; \
	XORQ R11, R11; \
half: \
	LEAQ (SI)(R11*1), DX; \
	VBROADCASTSD (R8), Y8; \
	FIRST(TERM, 0, Y0); FIRST(TERM, 1, Y1); FIRST(TERM, 2, Y2); FIRST(TERM, 3, Y3); \
	FIRST(TERM, 4, Y4); FIRST(TERM, 5, Y5); FIRST(TERM, 6, Y6); FIRST(TERM, 7, Y7); \
	XORQ R10, R10; \
	JMP advance; \
coordinate: \
	VBROADCASTSD (R8)(R10*8), Y8; \
	NEXT(TERM, GATHER, 0, Y0); NEXT(TERM, GATHER, 1, Y1); NEXT(TERM, GATHER, 2, Y2); NEXT(TERM, GATHER, 3, Y3); \
	NEXT(TERM, GATHER, 4, Y4); NEXT(TERM, GATHER, 5, Y5); NEXT(TERM, GATHER, 6, Y6); NEXT(TERM, GATHER, 7, Y7); \
advance: \
	ADDQ $512, DX; \
	INCQ R10; \
	CMPQ R10, R9; \
	JLT coordinate; \
	BELOW(Y0, Y1); BELOW(Y2, Y3); BELOW(Y4, Y5); BELOW(Y6, Y7); \
	VPACKSSDW Y2, Y0, Y0; \
	VPACKSSDW Y6, Y4, Y4; \
	VPACKSSWB Y4, Y0, Y0; \
	VPERMQ $0xd8, Y0, Y0; \
	VPSHUFB Y12, Y0, Y0; \
	VPMOVMSKB Y0, AX; \
	MOVL AX, (DI); \
	ADDQ $4, DI; \
	XORQ $256, R11; \
	JNZ half; \
	LEAQ -256(DX), SI; \
	DECQ CX; \
	JNZ half; \
	VZEROUPPER; \
	RET

TEXT ·euclideanAVX2(SB), NOSPLIT, $0-80
	COMPARE(SQUARE, VADDPD)

TEXT ·manhattanAVX2(SB), NOSPLIT, $0-80
	COMPARE(ABSOLUTE, VADDPD)

TEXT ·supremumAVX2(SB), NOSPLIT, $0-80
	COMPARE(ABSOLUTE, VMAXPD)
