// Arguments are in x2 and x3, the count word in d0, the allocation pointer in x21.
// Results are in x2 to x5 and d0 to d3.

.pushsection .text.schemec_control, "ax", %progbits
.p2align 4

.macro address register, symbol
    adrp \register, \symbol
    add \register, \register, :lo12:\symbol
.endm

// Moves the callee-saved registers to or from the segment in x10.
.macro saved_registers pair, single
    add x11, x10, {segment_registers}
    \pair x19, x20, [x11]
    \pair x22, x23, [x11, 16]
    \pair x24, x25, [x11, 32]
    \pair x26, x27, [x11, 48]
    \pair d8, d9, [x11, 64]
    \pair d10, d11, [x11, 80]
    \pair d12, d13, [x11, 96]
    \pair d14, d15, [x11, 112]
    \single x28, [x11, 128]
.endm

// x0: the top level, x1: the top of the stack, x2: the allocation pointer.
.globl schemec_enter
.type schemec_enter, %function
schemec_enter:
    .cfi_startproc
    .cfi_undefined x30                          // so that a debugger's backtrace ends here
    mov sp, x1
    mov x21, x2
    mov x29, 0
    adr x16, .Loutermost
    b .Lcall
.Loutermost:                                    // so that no continuation is empty
    stp x29, x30, [sp, -16]!
    mov x29, sp
    blr x0
    udf 0
    .cfi_endproc
.size schemec_enter, . - schemec_enter

// x2: the receiver.
.globl schemec_capture
.type schemec_capture, %function
schemec_capture:
    stp x29, x30, [sp, -16]!
    address x9, schemec_control
    ldr x3, [x9, {older}]
    ldr x11, [x9, {barrier}]
    mov x10, sp
    subs x12, x11, x10                          // the bytes of the live frames
    b.eq .Lcaptured
    cmp x12, {most_frame_bytes}
    b.hi .Lcapture_slowly
    add x13, x21, {segment_frames}
    add x14, x13, x12
    tst x14, {nursery_full}
    b.ne .Lcapture_slowly
    mov x15, {empty_header}
    add x15, x15, x12, lsl {bytes_to_length}
    str x15, [x21]
    str x3, [x21, {segment_older}]
    str x10, [x21, {segment_origin}]
    add x3, x21, {segment_tag}
    mov x21, x14
    str x3, [x9, {older}]
    str x10, [x9, {barrier}]
.Lcopy_out:
    ldp x14, x15, [x10], 16
    stp x14, x15, [x13], 16
    cmp x10, x11
    b.ne .Lcopy_out
.Lcaptured:                                     // x3: the continuation
    sub x10, x3, {segment_tag}
    saved_registers stp, str
    ldr d0, .Lone_argument
    ldur x16, [x2, {closure_code}]
    add sp, sp, 16
.Lcall:
    blr x16
.size schemec_capture, . - schemec_capture

.type schemec_barrier, %function
schemec_barrier:
    address x9, schemec_control
    ldr x10, [x9, {older}]
    sub x10, x10, {segment_tag}
.Lrestore:                                      // x10: the address of the segment
    ldr x11, [x10, {segment_older}]
    str x11, [x9, {older}]
    ldr x11, [x10]
    mov x12, {empty_header}
    sub x11, x11, x12
    ldr x12, [x10, {segment_origin}]
    add x11, x12, x11, lsr {bytes_to_length}
    str x11, [x9, {barrier}]
    adr x16, .Lresume
    b .Lcall
.Lresume:
    mov sp, x12
    str x30, [x11, 8]
    add x10, x10, {segment_frames}
.Lcopy_in:
    ldp x14, x15, [x10], 16
    stp x14, x15, [x12], 16
    cmp x12, x11
    b.ne .Lcopy_in
    ldp x29, x17, [sp], 16
    br x17

.Lcapture_slowly:
    address x9, schemec_state
    str x10, [x9, {frame}]
    str x21, [x9, {allocation_pointer}]
    mov x0, x2
    bl {capture_slowly}
    mov x2, x0
    address x9, schemec_state
    ldr x21, [x9, {allocation_pointer}]
    address x9, schemec_control
    ldr x3, [x9, {older}]
    b .Lcaptured
.size schemec_barrier, . - schemec_barrier

// x2: the continuation, x3: the value.
.globl schemec_throw
.type schemec_throw, %function
schemec_throw:
    sub x10, x2, {segment_tag}
    saved_registers ldp, ldr
    mov x2, x3
    address x9, schemec_control
    str xzr, [x9, {watermark_count}]
    b .Lrestore
.size schemec_throw, . - schemec_throw

.globl schemec_watermark
.type schemec_watermark, %function
schemec_watermark:
    address x9, schemec_control
    ldr x10, [x9, {watermark_count}]
    sub x10, x10, 1
    str x10, [x9, {watermark_count}]
    ldr x11, [x9, {watermarks}]
    add x11, x11, x10, lsl 4
    ldr x17, [x11]
    br x17
.size schemec_watermark, . - schemec_watermark

.p2align 3
.Lone_argument:
    .quad {one_argument}

.purgem address
.purgem saved_registers
.popsection
