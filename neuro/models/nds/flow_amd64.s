#include "textflag.h"

// FOUR is the body of flow.apply for the four neurons at offset off, with the
// same operations in the same order. Their bits of above go to mask.
#define FOUR(off, mask) \
	VMOVUPD   off(SI)(AX*8), Y0  \ // x
	VMOVUPD   off(DI)(AX*8), Y1  \ // y
	VMOVUPD   off(R8)(AX*8), Y2  \ // u
	VCMPPD    $0x1e, Y14, Y2, Y3 \ // u > threshold, false for NaN
	VMOVMSKPD Y3, mask           \
	VMULPD    Y0, Y10, Y3        \
	VSUBPD    Y3, Y12, Y3        \
	VMULPD    Y3, Y2, Y3         \
	VADDPD    Y13, Y3, Y3        \
	VMOVUPD   Y3, off(R9)(AX*8)  \ // u(keepU - d x) + lift
	VADDPD    Y2, Y1, Y3         \
	VMULPD    Y3, Y8, Y3         \
	VSUBPD    Y3, Y0, Y3         \
	VMOVUPD   Y3, off(SI)(AX*8)  \ // x - b(y + u)
	VMULPD    Y1, Y11, Y1        \
	VMULPD    Y0, Y9, Y0         \
	VADDPD    Y0, Y1, Y1         \
	VMOVUPD   Y1, off(DI)(AX*8)    // keepY y + c x

// func flowAVX(k *flow, n int, x, y, u, next *float64, above *byte)
TEXT ·flowAVX(SB), NOSPLIT, $0-56
	MOVQ         k+0(FP), AX
	VBROADCASTSD 0(AX), Y8
	VBROADCASTSD 8(AX), Y9
	VBROADCASTSD 16(AX), Y10
	VBROADCASTSD 24(AX), Y11
	VBROADCASTSD 32(AX), Y12
	VBROADCASTSD 40(AX), Y13
	VBROADCASTSD 48(AX), Y14
	MOVQ         n+8(FP), CX
	MOVQ         x+16(FP), SI
	MOVQ         y+24(FP), DI
	MOVQ         u+32(FP), R8
	MOVQ         next+40(FP), R9
	MOVQ         above+48(FP), R10
	XORQ         AX, AX

eight:
	FOUR(0, BX)
	FOUR(32, DX)
	SHLL $4, DX
	ORL  DX, BX
	MOVB BX, (R10)
	INCQ R10
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  eight
	VZEROUPPER
	RET
