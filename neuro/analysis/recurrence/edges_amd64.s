#include "textflag.h"

// listEdges of edges.go, with no branch that depends on one cell. A first loop
// finds the three kinds of change, and lists the bytes that have any. A second
// lists the bits of those bytes. Both write a whole register, wanted or not,
// and move on by as much as was wanted.
//
// SI: row    R11: above    BX: the word    CX: the number of words
// R9: bytes  DI: their end
// R10, R12, R13: the changes down, along and on the diagonal
// In the second loop, SI, R11 and BX are the ends of the three lists.

#define ARGUMENTS \
	MOVQ bytes_base+8(FP), R9; \
	MOVQ changes_base+32(FP), R10; \
	MOVQ row_base+56(FP), SI; \
	MOVQ row_len+64(FP), CX; \
	MOVQ above_base+80(FP), R11; \
	MOVQ table+104(FP), R8; \
	LEAQ 128(R10)(CX*8), R12; \
	LEAQ 128(R12)(CX*8), R13; \
	MOVQ R9, DI; \
	XORQ BX, BX

#define LISTS MOVQ lists+0(FP), AX; MOVQ (AX), SI; MOVQ 24(AX), R11; MOVQ 48(AX), BX

#define RESULTS \
	MOVQ lists+0(FP), AX; \
	SUBQ (AX), SI; SHRQ $2, SI; MOVQ SI, down+112(FP); \
	SUBQ 24(AX), R11; SHRQ $2, R11; MOVQ R11, along+120(FP); \
	SUBQ 48(AX), BX; SHRQ $2, BX; MOVQ BX, diagonal+128(FP); \
	VZEROUPPER; \
	RET

// MOVED moves words right by a column, given the word before each, and leaves them there.
#define MOVED(OR, words, before, spare) VPSRLQ $63, before, before; VPADDQ words, words, spare; OR spare, before, before

// LIST appends the set bits of the byte in DX, each plus base, from the table in R8.
#define LIST(base, end) \
	VPMOVZXBD (R8)(DX*8), Y0; \
	VPADDD base, Y0, Y0; \
	VMOVDQU Y0, (end); \
	POPCNTL DX, DX; \
	LEAQ (end)(DX*4), end

// Y6 is the number of the first byte that the next eight bits of AX stand for.
#define EIGHT MOVBLZX AX, DX; SHRL $8, AX; LIST(Y6, DI); VPADDD Y7, Y6, Y6

TEXT ·edgesAVX2(SB), NOSPLIT, $0-136
	ARGUMENTS
	MOVL $8, AX
	VMOVQ AX, X7
	VPBROADCASTD X7, Y7
	VPXOR Y6, Y6, Y6
	VPXOR Y8, Y8, Y8

	// Nothing comes before the first word.
	VPERMQ $0x90, (SI), Y3
	VPERMQ $0x90, (R11), Y4
	VPBLENDD $3, Y8, Y3, Y3
	VPBLENDD $3, Y8, Y4, Y4
	JMP first

words:
	VMOVDQU -8(SI)(BX*8), Y3
	VMOVDQU -8(R11)(BX*8), Y4

first:
	VMOVDQU (SI)(BX*8), Y1
	VMOVDQU (R11)(BX*8), Y2
	MOVED(VPOR, Y1, Y3, Y0)
	MOVED(VPOR, Y2, Y4, Y0)
	VPXOR Y1, Y2, Y2
	VPXOR Y1, Y3, Y3
	VPXOR Y1, Y4, Y4
	VMOVDQU Y2, (R10)(BX*8)
	VMOVDQU Y3, (R12)(BX*8)
	VMOVDQU Y4, (R13)(BX*8)
	VPOR Y2, Y3, Y3
	VPOR Y3, Y4, Y4
	VPCMPEQB Y8, Y4, Y4
	VPMOVMSKB Y4, AX
	NOTL AX
	EIGHT; EIGHT; EIGHT; EIGHT
	ADDQ $4, BX
	CMPQ BX, CX
	JLT words

	LISTS
	JMP more

byte:
	MOVL (R9), AX
	VPBROADCASTD (R9), Y1
	VPSLLD $3, Y1, Y1
	MOVBLZX (R10)(AX*1), DX; LIST(Y1, SI)
	MOVBLZX (R12)(AX*1), DX; LIST(Y1, R11)
	MOVBLZX (R13)(AX*1), DX; LIST(Y1, BX)
	ADDQ $4, R9

more:
	CMPQ R9, DI
	JCS byte
	RESULTS

// With AVX-512 the first loop packs the bytes that have a change together, and
// the second takes eight of them at once. R8 has the numbers 0 to 63, as bytes.

// PACK appends the bytes that K1 chooses to a list that has R14 so far.
#define PACK(changes, list) VPCOMPRESSB.Z changes, K1, changes; VMOVDQU64 changes, (list)(R14*1)

// SPREAD appends the set bits of eight packed bytes, sixteen at a time. Z1 has
// the first column of each byte, and Z7 a 7 in each element.
#define SPREAD(changes, end, again) \
	KMOVQ (changes)(R14*1), K1; \
	POPCNTQ (changes)(R14*1), DX; \
	VPCOMPRESSB.Z Z9, K1, Z2; \
	MOVQ end, AX; \
	LEAQ (end)(DX*4), end; \
again: \
	VPMOVZXBD X2, Z3; \
	VPSRLD $3, Z3, Z4; \
	VPERMD Z1, Z4, Z4; \
	VPTERNLOGD $0xf8, Z7, Z3, Z4; \
	VMOVDQU32 Z4, (AX); \
	VALIGND $4, Z2, Z2, Z2; \
	ADDQ $64, AX; \
	CMPQ AX, end; \
	JCS again

TEXT ·edgesAVX512(SB), NOSPLIT, $0-136
	ARGUMENTS
	VMOVDQU64 (R8), Z9
	MOVL $64, AX
	VPBROADCASTD AX, Z7
	VPXORQ Z6, Z6, Z6
	VPXORQ Z10, Z10, Z10 // the last words of the row,
	VPXORQ Z11, Z11, Z11 // and of that above
	XORQ R14, R14

words:
	VMOVDQU64 (SI)(BX*8), Z1
	VMOVDQU64 (R11)(BX*8), Z2
	VALIGNQ $7, Z10, Z1, Z3
	VALIGNQ $7, Z11, Z2, Z4
	VMOVDQA64 Z1, Z10
	VMOVDQA64 Z2, Z11
	MOVED(VPORQ, Z1, Z3, Z0)
	MOVED(VPORQ, Z2, Z4, Z0)
	VPXORQ Z1, Z2, Z2
	VPXORQ Z1, Z3, Z3
	VPXORQ Z1, Z4, Z4
	VPORQ Z2, Z3, Z0
	VPORQ Z4, Z0, Z0
	VPTESTMB Z0, Z0, K1
	PACK(Z2, R10); PACK(Z3, R12); PACK(Z4, R13)
	VPCOMPRESSB.Z Z9, K1, Z2
	KMOVQ K1, DX
	POPCNTQ DX, DX
	ADDQ DX, R14
	MOVQ DI, AX
	LEAQ (DI)(DX*4), DI

numbers:
	VPMOVZXBD X2, Z3
	VPADDD Z6, Z3, Z3
	VMOVDQU32 Z3, (AX)
	VALIGND $4, Z2, Z2, Z2
	ADDQ $64, AX
	CMPQ AX, DI
	JCS numbers
	VPADDD Z7, Z6, Z6
	ADDQ $8, BX
	CMPQ BX, CX
	JLT words

	// The last eight bytes may be short.
	MOVQ $0, (R10)(R14*1)
	MOVQ $0, (R12)(R14*1)
	MOVQ $0, (R13)(R14*1)
	MOVL $7, AX
	VPBROADCASTD AX, Z7
	MOVQ R14, CX
	XORQ R14, R14
	LISTS

bytes:
	VMOVDQU (R9)(R14*4), Y1
	VPSLLD $3, Y1, Y1
	SPREAD(R10, SI, moreDown)
	SPREAD(R12, R11, moreAlong)
	SPREAD(R13, BX, moreDiagonal)
	ADDQ $8, R14
	CMPQ R14, CX
	JLT bytes
	RESULTS
