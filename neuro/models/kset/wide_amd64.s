#include "textflag.h"

// Each routine has the operations of its portable twin, in the same order, and
// none is fused.

// PAIRS gives lo and hi the coefficients at off and off+8 of four pieces.
#define PAIRS(off, lo, hi) \
	VMOVUPD     off(BX)(R8*1), X2            \
	VMOVUPD     off(BX)(R9*1), X3            \
	VINSERTF128 $1, off(BX)(R10*1), Y2, Y2   \
	VINSERTF128 $1, off(BX)(R11*1), Y3, Y3   \
	VUNPCKLPD   Y3, Y2, lo                   \
	VUNPCKHPD   Y3, Y2, hi

// func sigmoidAVX(s *sigmoid, scale *[3]float64, out, in *float64, n int)
TEXT ·sigmoidAVX(SB), NOSPLIT, $256-40
	MOVQ         s+0(FP), BX
	MOVQ         scale+8(FP), AX
	VBROADCASTSD 0(AX), Y8
	VBROADCASTSD 8(AX), Y9
	VBROADCASTSD 16(AX), Y10
	VXORPD       Y11, Y11, Y11
	MOVQ         out+16(FP), DI
	MOVQ         in+24(FP), SI
	MOVQ         n+32(FP), CX
	XORQ         AX, AX

	// Up to 64 values get their pieces first, so that no load waits for its address.
batch:
	LEAQ    64(AX), DX
	CMPQ    DX, CX
	CMOVQGT CX, DX
	MOVQ    AX, R13
	LEAQ    offsets-256(SP), R12

places:
	VMOVUPD     (SI)(R13*8), Y0
	VSUBPD      Y8, Y0, Y0
	VMULPD      Y9, Y0, Y0
	VMAXPD      Y11, Y0, Y0 // 0 for NaN
	VMINPD      Y10, Y0, Y0
	VCVTTPD2DQY Y0, X1
	VROUNDPD    $3, Y0, Y2
	VSUBPD      Y2, Y0, Y0
	VMOVUPD     Y0, (DI)(R13*8) // the place within the piece
	VPSLLD      $5, X1, X1      // a piece has 32 bytes
	VMOVDQU     X1, (R12)
	ADDQ        $16, R12
	ADDQ        $4, R13
	CMPQ        R13, DX
	JLT         places
	LEAQ        offsets-256(SP), R12

values:
	MOVL        0(R12), R8
	MOVL        4(R12), R9
	MOVL        8(R12), R10
	MOVL        12(R12), R11
	ADDQ        $16, R12
	VMOVUPD     (DI)(AX*8), Y0
	PAIRS(16, Y6, Y7)
	PAIRS(0, Y4, Y5)
	VMULPD      Y0, Y7, Y7
	VADDPD      Y6, Y7, Y7
	VMULPD      Y0, Y7, Y7
	VADDPD      Y5, Y7, Y7
	VMULPD      Y0, Y7, Y7
	VADDPD      Y4, Y7, Y7
	VMOVUPD     Y7, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, DX
	JLT         values
	CMPQ        AX, CX
	JLT         batch
	VZEROUPPER
	RET

// multiplyAVX sums each row as gonum's Dot does: in four running sums, of which
// the first takes the last columns too.
//
// func multiplyAVX(out, m, x *float64, rows, cols, stride int)
TEXT ·multiplyAVX(SB), NOSPLIT, $0-48
	MOVQ out+0(FP), DI
	MOVQ m+8(FP), R8
	MOVQ x+16(FP), SI
	MOVQ rows+24(FP), BX
	MOVQ cols+32(FP), CX
	MOVQ stride+40(FP), R12
	MOVQ CX, DX
	ANDQ $-4, DX

fourRows:
	LEAQ   (R8)(R12*8), R9
	LEAQ   (R9)(R12*8), R10
	LEAQ   (R10)(R12*8), R11
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	XORQ   AX, AX
	TESTQ  DX, DX
	JEQ    transpose

fourColumns:
	VMOVUPD (SI)(AX*8), Y8
	VMULPD  (R8)(AX*8), Y8, Y4
	VMULPD  (R9)(AX*8), Y8, Y5
	VMULPD  (R10)(AX*8), Y8, Y6
	VMULPD  (R11)(AX*8), Y8, Y7
	VADDPD  Y4, Y0, Y0
	VADDPD  Y5, Y1, Y1
	VADDPD  Y6, Y2, Y2
	VADDPD  Y7, Y3, Y3
	ADDQ    $4, AX
	CMPQ    AX, DX
	JLT     fourColumns

transpose:
	VUNPCKLPD  Y1, Y0, Y4
	VUNPCKHPD  Y1, Y0, Y5
	VUNPCKLPD  Y3, Y2, Y6
	VUNPCKHPD  Y3, Y2, Y7
	VINSERTF128 $1, X6, Y4, Y0 // each row's first sum
	VINSERTF128 $1, X7, Y5, Y1
	VPERM2F128 $0x31, Y6, Y4, Y2
	VPERM2F128 $0x31, Y7, Y5, Y3
	JMP        more

oneColumn:
	VMOVSD       (R8)(AX*8), X4
	VMOVHPD      (R9)(AX*8), X4, X4
	VMOVSD       (R10)(AX*8), X5
	VMOVHPD      (R11)(AX*8), X5, X5
	VINSERTF128  $1, X5, Y4, Y4
	VBROADCASTSD (SI)(AX*8), Y8
	VMULPD       Y8, Y4, Y4
	VADDPD       Y4, Y0, Y0
	INCQ         AX

more:
	CMPQ    AX, CX
	JLT     oneColumn
	VADDPD  Y2, Y0, Y0
	VADDPD  Y3, Y1, Y1
	VADDPD  Y1, Y0, Y0
	VMOVUPD Y0, (DI)
	ADDQ    $32, DI
	LEAQ    (R11)(R12*8), R8
	SUBQ    $4, BX
	JGT     fourRows
	VZEROUPPER
	RET

// func stageAVX(k *stage, first bool, n int, terms *term, values, early, late, x0, v0, x, v, sumX, sumV *float64)
TEXT ·stageAVX(SB), NOSPLIT, $0-104
	MOVQ         k+0(FP), AX
	VBROADCASTSD 0(AX), Y10  // at
	VBROADCASTSD 8(AX), Y11  // weight
	VBROADCASTSD 16(AX), Y12 // next
	VBROADCASTSD 24(AX), Y13 // stiffness
	VBROADCASTSD 32(AX), Y14 // damping
	MOVQ         terms+24(FP), BX
	MOVQ         values+32(FP), SI
	MOVQ         early+40(FP), DI
	MOVQ         late+48(FP), CX
	MOVQ         x0+56(FP), R8
	MOVQ         v0+64(FP), R9
	MOVQ         x+72(FP), R10
	MOVQ         v+80(FP), R11
	MOVQ         sumX+88(FP), R12
	MOVQ         sumV+96(FP), R13
	XORQ         AX, AX

nodes:
	VXORPD Y0, Y0, Y0

terms:
	MOVLQSX 32(BX), DX
	VMOVUPD (BX), Y1
	VMULPD  (SI)(DX*8), Y1, Y1
	VADDPD  Y1, Y0, Y0
	ADDQ    $40, BX
	CMPL    -4(BX), $0
	JEQ     terms

	VMOVUPD (R8)(AX*8), Y2 // x0
	VMOVUPD (R9)(AX*8), Y3 // v0
	CMPB    first+8(FP), $0
	JEQ     later
	VMOVAPD Y2, Y4
	VMOVAPD Y3, Y5
	VMOVAPD Y2, Y6
	VMOVAPD Y3, Y7
	JMP     move

later:
	VMOVUPD (R10)(AX*8), Y4 // x
	VMOVUPD (R11)(AX*8), Y5 // v, which is dx
	VMOVUPD (R12)(AX*8), Y6 // sumX
	VMOVUPD (R13)(AX*8), Y7 // sumV

move:
	VMOVUPD (DI)(AX*8), Y8
	VMOVUPD (CX)(AX*8), Y1
	VADDPD  Y8, Y0, Y0
	VSUBPD  Y8, Y1, Y1
	VMULPD  Y10, Y1, Y1
	VADDPD  Y1, Y0, Y0
	VSUBPD  Y4, Y0, Y0
	VMULPD  Y13, Y0, Y0
	VMULPD  Y14, Y5, Y1
	VSUBPD  Y1, Y0, Y0  // dv
	VMULPD  Y11, Y5, Y1
	VADDPD  Y1, Y6, Y6
	VMOVUPD Y6, (R12)(AX*8)
	VMULPD  Y11, Y0, Y1
	VADDPD  Y1, Y7, Y7
	VMOVUPD Y7, (R13)(AX*8)
	VMULPD  Y12, Y5, Y5
	VADDPD  Y5, Y2, Y2
	VMOVUPD Y2, (R10)(AX*8)
	VMULPD  Y12, Y0, Y0
	VADDPD  Y0, Y3, Y3
	VMOVUPD Y3, (R11)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, n+16(FP)
	JLT     nodes
	VZEROUPPER
	RET
