#include "textflag.h"

// The screeners of path.go. The accumulators take the 64 states of a word
// through every coordinate, and are then compared with both limits.
//
// DI: near     BX: the word    CX: the number of words    SI: blocks
// R11: doubts  R12: 16 × their number
// R8: state    R9: its end     R10: the coordinate

#define ARGUMENTS \
	MOVQ near_base+0(FP), DI; \
	MOVQ near_len+8(FP), CX; \
	MOVQ doubts_base+24(FP), R11; \
	MOVQ blocks_base+48(FP), SI; \
	MOVQ state_base+72(FP), R8; \
	MOVQ state_len+80(FP), R9; \
	MOVWLZX sure+96(FP), AX; \
	MOVWLZX possible+98(FP), DX; \
	LEAQ (R8)(R9*4), R9; \
	XORQ BX, BX; \
	XORQ R12, R12

// FINISH stores the near pairs in AX and the doubts in DX. A doubt is always
// written, and is kept by moving on, so that there is no branch to mispredict.
#define FINISH \
	MOVQ AX, (DI)(BX*8); \
	MOVQ BX, (R11)(R12*1); \
	MOVQ DX, 8(R11)(R12*1); \
	LEAQ 16(R12), AX; \
	TESTQ DX, DX; \
	CMOVQNE AX, R12; \
	INCQ BX; \
	CMPQ BX, CX; \
	JLT word; \
	SHRQ $4, R12; \
	MOVQ R12, ret+104(FP); \
	VZEROUPPER; \
	RET

// Read without a sign, both terms are right even for the difference -32768.
#define SQUARE(d) VPMULHRSW d, d, d
#define ABSOLUTE(d) VPABSW d, d

#define FIRST(TERM, at, q, acc) VPSUBSW at(SI), q, acc; TERM(acc)
#define NEXT(TERM, GATHER, at, q, d, acc) FIRST(TERM, at, q, d); GATHER d, acc, acc

// AVX2 compares only with a sign, so keys and limits have their top bit turned over.
#define MASK(a, b, to) VPACKSSWB b, a, a; VPERMQ $0xd8, a, a; VPMOVMSKB a, to
#define HALF(a, b, near, far) \
	VPXOR Y12, a, a; VPXOR Y12, b, b; \
	VPCMPGTW a, Y10, Y4; VPCMPGTW b, Y10, Y5; MASK(Y4, Y5, near); \
	VPCMPGTW Y11, a, a; VPCMPGTW Y11, b, b; MASK(a, b, far)

#define NARROW(TERM, GATHER) \
	VPCMPEQW Y12, Y12, Y12; \
	VPSLLW $15, Y12, Y12; \
	VMOVQ AX, X10; VPBROADCASTW X10, Y10; VPXOR Y12, Y10, Y10; \
	VMOVQ DX, X11; VPBROADCASTW X11, Y11; VPXOR Y12, Y11, Y11; \
	VPBROADCASTD (R8), Y7; \
word: \
	FIRST(TERM, 0, Y7, Y0); FIRST(TERM, 32, Y7, Y1); FIRST(TERM, 64, Y7, Y2); FIRST(TERM, 96, Y7, Y3); \
	ADDQ $128, SI; \
	LEAQ 4(R8), R10; \
	CMPQ R10, R9; \
	JCC compare; \
coordinate: \
	VPBROADCASTD (R10), Y8; \
	NEXT(TERM, GATHER, 0, Y8, Y9, Y0); NEXT(TERM, GATHER, 32, Y8, Y9, Y1); \
	NEXT(TERM, GATHER, 64, Y8, Y9, Y2); NEXT(TERM, GATHER, 96, Y8, Y9, Y3); \
	ADDQ $128, SI; \
	ADDQ $4, R10; \
	CMPQ R10, R9; \
	JCS coordinate; \
compare: \
	HALF(Y0, Y1, AX, DX); \
	HALF(Y2, Y3, R10, R13); \
	SHLQ $32, R10; ORQ R10, AX; \
	SHLQ $32, R13; ORQ R13, DX; \
	ORQ AX, DX; \
	NOTQ DX; \
	FINISH

#define WIDE(TERM, GATHER) \
	VPBROADCASTW AX, Z10; \
	VPBROADCASTW DX, Z11; \
	VPBROADCASTD (R8), Z7; \
word: \
	FIRST(TERM, 0, Z7, Z0); FIRST(TERM, 64, Z7, Z1); \
	ADDQ $128, SI; \
	LEAQ 4(R8), R10; \
	CMPQ R10, R9; \
	JCC compare; \
coordinate: \
	VPBROADCASTD (R10), Z8; \
	NEXT(TERM, GATHER, 0, Z8, Z9, Z0); NEXT(TERM, GATHER, 64, Z8, Z9, Z1); \
	ADDQ $128, SI; \
	ADDQ $4, R10; \
	CMPQ R10, R9; \
	JCS coordinate; \
compare: \
	VPCMPUW $1, Z10, Z0, K1; VPCMPUW $1, Z10, Z1, K2; KUNPCKDQ K1, K2, K1; KMOVQ K1, AX; \
	VPCMPUW $2, Z11, Z0, K3; VPCMPUW $2, Z11, Z1, K4; KUNPCKDQ K3, K4, K3; KMOVQ K3, DX; \
	XORQ AX, DX; \
	FINISH

TEXT ·screenEuclideanAVX2(SB), NOSPLIT, $0-112
	ARGUMENTS
	NARROW(SQUARE, VPADDUSW)

TEXT ·screenManhattanAVX2(SB), NOSPLIT, $0-112
	ARGUMENTS
	NARROW(ABSOLUTE, VPADDUSW)

TEXT ·screenSupremumAVX2(SB), NOSPLIT, $0-112
	ARGUMENTS
	NARROW(ABSOLUTE, VPMAXUW)

TEXT ·screenEuclideanAVX512(SB), NOSPLIT, $0-112
	ARGUMENTS
	WIDE(SQUARE, VPADDUSW)

TEXT ·screenManhattanAVX512(SB), NOSPLIT, $0-112
	ARGUMENTS
	WIDE(ABSOLUTE, VPADDUSW)

TEXT ·screenSupremumAVX512(SB), NOSPLIT, $0-112
	ARGUMENTS
	WIDE(ABSOLUTE, VPMAXUW)
