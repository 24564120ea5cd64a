/* Loads the rest of the floppy at 0x10000, and enters it in protected mode. The offsets are those of every ZeOS. */
#define HOME 0x9000
#define SECTORS_PER_TRACK 18

.macro send port, value
  mov $\value, %al
  out %al, $\port
.endm

.macro start_pic command, data, vector, cascade, mask
  send \command, 0x11
  send \data, \vector
  send \data, \cascade
  send \data, 0x01
  send \data, \mask
.endm

.macro flat_segment access
  .word 0xFFFF, 0
  .byte 0, \access, 0xCF, 0
.endm

  .code16
  cld
  push $0x07C0
  pop %ds
  push $HOME
  pop %es
  xor %si, %si
  xor %di, %di
  mov $256, %cx
  rep movsw
  ljmp $HOME, $at_home

at_home:
  mov %cs, %ax
  mov %ax, %ds
  mov %ax, %ss
  mov $0x3FF4, %sp
  mov $0x0003, %ax /* Text mode, which clears the screen. */
  int $0x10

  mov $1, %si      /* The next sector, */
  mov $0x1000, %di /* and the paragraph that it goes to. */
next_sector:
  mov %si, %ax
  mov $SECTORS_PER_TRACK, %bl
  div %bl
  mov %ah, %cl
  inc %cl
  xor %dx, %dx
  shr %al
  adc $0, %dh
  mov %al, %ch
  mov %di, %es
  xor %bx, %bx
  mov $0x0201, %ax
  int $0x13
  jc next_sector
  inc %si
  add $512 / 16, %di
  lea -0x1000(%di), %ax
  cmp paragraphs, %ax
  jb next_sector

  cli
  send 0x92, 0x02 /* A20 */
  start_pic 0x20, 0x21, 0x20, 0x04, 0xFB
  start_pic 0xA0, 0xA1, 0x28, 0x02, 0xFF
  lgdt gdt_register
  mov $1, %ax
  lmsw %ax
  ljmpl $0x10, $0x10010

  .org 435
gdt:
  .quad 0, 0
  flat_segment 0x9A /* 0x10: the kernel's code */
  flat_segment 0x92 /* 0x18: its data */
  flat_segment 0xFA /* 0x23: the user's code */
  flat_segment 0xF2 /* 0x2B: its data */
  .word 104, 0      /* 0x30: the TSS */
  .byte 0, 0x89, 0, 0

  .org 500
paragraphs:
  .word 0
gdt_register:
  .word 0x8000, gdt, HOME >> 12

  .org 510
  .word 0xAA55
