/* The ways into the kernel and out of it. */
#include "kernel.h"

#define FUNCTION(name) .globl name; .type name, @function; name:
#define SAVED_EAX 24

/* Completes a `struct registers`, so that a call's arguments are where C looks for them. */
.macro save_all
  push %es; push %ds; push %eax; push %ebp; push %edi; push %esi
  push THIRD_ARGUMENT; push %ecx; push FIRST_ARGUMENT
  mov $KERNEL_DS, %edx
  mov %edx, %ds
  mov %edx, %es
  cld
.endm

.macro restore_all
  pop FIRST_ARGUMENT; pop %ecx; pop THIRD_ARGUMENT
  pop %esi; pop %edi; pop %ebp; pop %eax; pop %ds; pop %es
  add $8, %esp
.endm

.macro handler name, vector, routine, has_error_code=0
FUNCTION(\name)
  .if !\has_error_code
  push $0
  .endif
  push $\vector
  save_all
  push %esp
  call \routine
  add $4, %esp
  jmp return_to_user
.endm

.macro dispatch
  push $0
  push $0x80
  save_all
  cmp $MAX_SYSCALL, %eax
  jb 1f
  xor %eax, %eax
1:
  call *sys_call_table(, %eax, 4)
  mov %eax, SAVED_EAX(%esp)
.endm

  .section .text.main, "ax"
FUNCTION(start)
  mov $KERNEL_DS, %eax
  mov %eax, %ds
  mov %eax, %es
  mov %eax, %ss
  mov $bss_start, %edi
  mov $bss_size, %ecx
  xor %eax, %eax
  cld
  rep stosb
  mov $task + 4096, %esp /* The idle task's stack. */
  xor %ebp, %ebp
  call main

  .text
  handler divide_error_handler, 0, exception_routine
  handler invalid_opcode_handler, 6, exception_routine
  handler double_fault_handler, 8, exception_routine, 1
  handler general_protection_handler, 13, exception_routine, 1
  handler page_fault_handler, 14, page_fault_routine, 1
  handler clock_handler, 0x20, clock_routine
  handler keyboard_handler, 0x21, keyboard_routine

FUNCTION(system_call_handler)
  dispatch
FUNCTION(return_to_user)
  restore_all
  iret

/* The wrapper has pushed the way back and ebp, and copied esp to ebp. */
FUNCTION(sysenter_handler)
  push $USER_DS
  push %ebp
  push $INTERRUPTS_ON
  push $USER_CS
  push 4(%ebp)
  dispatch
  restore_all
  mov (%esp), %edx
  mov 12(%esp), %ecx
  sti
  sysexit

FUNCTION(switch_stacks)
  push %ebp
  mov %esp, %ebp
  push %ebx; push %esi; push %edi
  mov 8(%ebp), %eax
  mov %esp, (%eax)
  mov 12(%ebp), %esp
  pop %edi; pop %esi; pop %ebx
  pop %ebp
  ret

FUNCTION(copy)
  push %ebp
  mov %esp, %ebp
  push %esi; push %edi
  mov 8(%ebp), %edi
  mov 12(%ebp), %esi
  mov 16(%ebp), %ecx
  shr $2, %ecx
  rep movsl
  mov 16(%ebp), %ecx
  and $3, %ecx
  rep movsb
  pop %edi; pop %esi
  pop %ebp
  ret

/* The size is a multiple of four. */
FUNCTION(zero)
  push %ebp
  mov %esp, %ebp
  push %edi
  mov 8(%ebp), %edi
  mov 12(%ebp), %ecx
  shr $2, %ecx
  xor %eax, %eax
  rep stosl
  pop %edi
  pop %ebp
  ret
