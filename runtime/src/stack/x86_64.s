// Arguments are in rdi and rsi, the count word in xmm0, the allocation pointer in r15.
// Results are in rax, rcx, rdx, rsi and xmm0 to xmm3.

.pushsection .text.schemec_control, "ax", @progbits

// rdi: the top level, rsi: the top of the stack, rdx: the allocation pointer.
.globl schemec_enter
.type schemec_enter, @function
schemec_enter:
    .cfi_startproc
    .cfi_undefined rip                          // so that a debugger's backtrace ends here
    mov rsp, rsi
    mov r15, rdx
    xor ebp, ebp
    lea r11, [rip + .Loutermost]
    jmp .Lcall
.Loutermost:                                    // so that no continuation is empty
    push rbp
    mov rbp, rsp
    call rdi
    ud2
    .cfi_endproc
.size schemec_enter, . - schemec_enter

// rdi: the receiver.
.p2align 4
.globl schemec_capture
.type schemec_capture, @function
schemec_capture:
    push rbp
    mov rsi, [rip + schemec_control + {older}]
    mov rcx, [rip + schemec_control + {barrier}]
    sub rcx, rsp                                // the bytes of the live frames
    jz .Lcaptured
    cmp rcx, {most_frame_bytes}
    ja .Lcapture_slowly
    lea rdx, [r15 + rcx + {segment_frames}]
    test edx, {nursery_full}
    jnz .Lcapture_slowly
    mov rax, rcx
    shl rax, {bytes_to_length}
    add rax, {empty_header}
    mov [r15], rax
    mov [r15 + {segment_older}], rsi
    mov [r15 + {segment_origin}], rsp
.Lcopy_out:                                     // wider loads would stall on the recent stores
    mov rax, [rsp + rcx - 8]
    mov r8, [rsp + rcx - 16]
    mov [r15 + rcx + {segment_frames} - 8], rax
    mov [r15 + rcx + {segment_frames} - 16], r8
    sub rcx, 16
    jnz .Lcopy_out
    lea rsi, [r15 + {segment_tag}]
    mov r15, rdx
    mov [rip + schemec_control + {older}], rsi
    mov [rip + schemec_control + {barrier}], rsp
.Lcaptured:                                     // rsi: the continuation
    mov [rsi + {segment_registers} - {segment_tag}], rbx
    mov [rsi + {segment_registers} - {segment_tag} + 8], r12
    mov [rsi + {segment_registers} - {segment_tag} + 16], r13
    mov [rsi + {segment_registers} - {segment_tag} + 24], r14
    movabs rax, {one_argument}
    movq xmm0, rax
    mov r11, [rdi + {closure_code}]
    add rsp, 16
.Lcall:
    call r11
.size schemec_capture, . - schemec_capture

.type schemec_barrier, @function
schemec_barrier:
    mov rdi, [rip + schemec_control + {older}]
.Lrestore:                                      // rdi: the segment
    mov r8, [rdi + {segment_origin} - {segment_tag}]
    mov r9, [rdi - {segment_tag}]
    sub r9, {empty_header}
    shr r9, {bytes_to_length}
    lea r10, [r8 + r9]
    lea rsp, [r10 + 16]
    mov [rip + schemec_control + {barrier}], r10
    mov r10, [rdi + {segment_older} - {segment_tag}]
    mov [rip + schemec_control + {older}], r10
    lea r11, [rip + .Lresume]
    jmp .Lcall
.Lresume:
    mov rsp, r8
.Lcopy_in:
    mov r10, [rdi + r9 + {segment_frames} - {segment_tag} - 8]
    mov rbp, [rdi + r9 + {segment_frames} - {segment_tag} - 16]
    mov [rsp + r9 - 8], r10
    mov [rsp + r9 - 16], rbp
    sub r9, 16
    jnz .Lcopy_in
    add rsp, 16                                 // the last two words were the innermost link
    jmp r10

.Lcapture_slowly:
    mov [rip + schemec_state + {frame}], rsp
    mov [rip + schemec_state + {allocation_pointer}], r15
    call {capture_slowly}
    mov r15, [rip + schemec_state + {allocation_pointer}]
    mov rdi, rax
    mov rsi, [rip + schemec_control + {older}]
    jmp .Lcaptured
.size schemec_barrier, . - schemec_barrier

// rdi: the continuation, rsi: the value.
.p2align 4
.globl schemec_throw
.type schemec_throw, @function
schemec_throw:
    mov rax, rsi
    mov rbx, [rdi + {segment_registers} - {segment_tag}]
    mov r12, [rdi + {segment_registers} - {segment_tag} + 8]
    mov r13, [rdi + {segment_registers} - {segment_tag} + 16]
    mov r14, [rdi + {segment_registers} - {segment_tag} + 24]
    mov qword ptr [rip + schemec_control + {watermark_count}], 0
    jmp .Lrestore
.size schemec_throw, . - schemec_throw

.globl schemec_watermark
.type schemec_watermark, @function
schemec_watermark:
    mov r10, [rip + schemec_control + {watermark_count}]
    dec r10
    mov [rip + schemec_control + {watermark_count}], r10
    shl r10, 4
    add r10, [rip + schemec_control + {watermarks}]
    jmp [r10]
.size schemec_watermark, . - schemec_watermark

.popsection
