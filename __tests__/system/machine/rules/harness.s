# Runs each case on a freshly set up PC. A case ends at its first entry through the IDT, and one line on port 0xE9
# says what the handler found. QEMU starts it as a multiboot kernel, and the tests at `start`.

        KERNEL_CS = 0x10; KERNEL_DS = 0x18; USER_CS = 0x23; USER_DS = 0x2b; TSS_SELECTOR = 0x30; SPARE = 0x38
        GDT = 0x110000; IDT = 0x111000; TSS = 0x112000; DIRECTORY = 0x113000; TABLE = 0x114000
        STACK = 0x116000; INNER_STACK = 0x117000; USER_STACK = 0x118000
        PAGE = 0x119000; OTHER = 0x11a000; END = 0x11b000
        current = 0x10f000; round = current + 4
        PTE = TABLE + (PAGE >> 10)
        VECTORS = 64; DONE = 0x30
        ROUNDS = 5                      # so that a case is also run as a region

.macro case name
        .text 1
        .long .Lcode\@, .Lname\@
        .text 2
.Lname\@: .asciz "\name"
        .text 0
.Lcode\@:
.endm

.macro done; int $DONE; .endm
.macro flush; mov %cr3, %ecx; mov %ecx, %cr3; .endm
.macro setcr0 bits; mov %cr0, %ecx; or $\bits, %ecx; mov %ecx, %cr0; .endm
.macro outb_ port, value; mov $\value, %al; out %al, $\port; .endm
.macro msr number, value; mov $\number, %ecx; mov $\value, %eax; xor %edx, %edx; wrmsr; .endm
.macro load selector, register; mov $\selector, %ecx; mov %ecx, %\register; .endm
# Sets the byte of a gate, or of a flat spare descriptor, that has P, DPL and the type.
.macro gate vector, access; movb $\access, IDT + 8 * \vector + 5; .endm
.macro spare access; movb $\access, GDT + SPARE + 5; .endm
.macro user flags=0x2
        load USER_DS, ds; mov %ecx, %es
        push $USER_DS; push $USER_STACK; push $\flags; push $USER_CS; push $.Luser\@; iret
.Luser\@:
.endm
# Starts the timer for one tick, and waits until the PIC has it.
.macro tick
        outb_ 0x43, 0x30; outb_ 0x40, 50; outb_ 0x40, 0
.Lwait\@: in $0x20, %al; test $1, %al; jz .Lwait\@
.endm

        .text 1
cases:  .text 0
header: .long 0x1badb002, 0x10000, -0x1badb002 - 0x10000, header, header, 0, END, start
        .globl start
start:  mov $STACK, %esp
        outb_ 0x43, 0x30                # no ticks until a case asks for one
        movl $cases, current

begin:  mov $STACK, %esp
        push $2; popf
        mov $0x11, %eax; mov %eax, %cr0
        xor %eax, %eax; mov %eax, %cr2
        mov $GDT, %edi; mov $(END - GDT) / 4, %ecx; rep stosl
        mov $descriptors, %esi; mov $GDT, %edi; mov $16, %ecx; rep movsl
        lgdt gdt_pointer; ljmp $KERNEL_CS, $1f
1:      load KERNEL_DS, ds; mov %ecx, %es; mov %ecx, %fs; mov %ecx, %gs; mov %ecx, %ss
        movl $INNER_STACK, TSS + 4; movl $KERNEL_DS, TSS + 8; movw $104, TSS + 102
        mov $TSS_SELECTOR, %ax; ltr %ax
        mov $IDT, %edi; mov $KERNEL_CS << 16 | stubs_low, %eax
1:      stosl; movl $0x00108e00, (%edi); add $4, %edi; add $8, %eax; cmp $IDT + 8 * VECTORS, %edi; jb 1b
        gate DONE, 0xee; lidt idt_pointer
        msr 0x174, KERNEL_CS; msr 0x175, INNER_STACK; msr 0x176, sysentered
        outb_ 0x20, 0x11; outb_ 0x21, 0x20; outb_ 0x21, 4; outb_ 0x21, 1; outb_ 0x21, 0xfe
        mov $TABLE + (0x100000 >> 10), %edi; mov $0x100007, %eax
1:      stosl; add $0x1000, %eax; cmp $END, %eax; jb 1b
        movl $TABLE + 7, DIRECTORY; mov $DIRECTORY, %eax; mov %eax, %cr3; setcr0 0x80000000
        mov current, %ebx; xor %eax, %eax; push $2; popf; jmp *(%ebx)

sysentered: pushf; pop %eax; and $0x200, %eax; done

        .balign 8
stubs:  stubs_low = stubs - header
        vector = 0
.rept VECTORS
        push $vector; jmp.d32 handler; nop
        vector = vector + 1
.endr

# The line has EAX, the vector, the handler's IF, TF and NT, CR2, and all that was pushed up to the top of its stack.
handler: mov %esp, %ebp; mov %eax, %edi; pushf; pop %edx; and $0x4300, %edx; cli; cld
        load KERNEL_DS, ds; mov %ecx, %es
        incl round; cmpl $ROUNDS, round; jb begin
        mov current, %ebx; mov 4(%ebx), %esi; call print
        mov $texts, %esi
        mov (%ebp), %eax; call field
        mov %edi, %eax; call field
        mov %edx, %eax; call field
        mov %cr2, %eax; call field
        call print
1:      add $4, %ebp; test $0xfff, %ebp; jz 3f
        mov (%ebp), %eax; mov %eax, %ecx; sub (%ebx), %ecx; cmp $0x100, %ecx; jae 2f
        outb_ 0xe9, '+'; mov %ecx, %eax # an address in the case, from its start
2:      call number; jmp 1b
3:      outb_ 0xe9, 10
        movl $0, round; addl $8, current; jmp begin

field:  push %eax; call print; pop %eax
number: bsr %eax, %ecx; jnz 1f; xor %ecx, %ecx
1:      and $28, %ecx
2:      push %eax; shr %cl, %eax; and $15, %eax; mov digits(%eax), %al; out %al, $0xe9; pop %eax
        sub $4, %ecx; jns 2b
        outb_ 0xe9, ' '; ret
1:      out %al, $0xe9
print:  lodsb; test %al, %al; jnz 1b; ret

digits: .ascii "0123456789abcdef"
texts:  .asciz ": vector ", "eax ", "flags ", "cr2 ", "stack "
descriptors:
        .quad 0, 0, 0x00cf9a000000ffff, 0x00cf92000000ffff, 0x00cffa000000ffff, 0x00cff2000000ffff
        .word 119, TSS & 0xffff, 0x8900 | TSS >> 16, 0
        .quad 0x00cf92000000ffff
gdt_pointer: .word 63; .long GDT
idt_pointer: .word 8 * VECTORS - 1; .long IDT
