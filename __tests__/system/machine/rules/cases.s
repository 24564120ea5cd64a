# One case for each rule. harness.s has the macros.

case "int pushes three words in ring 0";        done
case "int from ring 3 takes the TSS's stack";   user; done
case "an interrupt gate clears IF";             sti; done
case "a trap gate leaves IF";                   gate DONE, 0xef; sti; done
case "a gate clears NT";                        push $0x4002; popf; done
case "int3";                                    int3
case "into";                                    mov $0x7f, %al; inc %al; into
case "int 14 pushes no error code";             int $14
case "int needs the gate's DPL";                user; int $0x31
case "int3 needs it too";                       user; int3
case "a gate that is not present";              gate 0x31, 0x0e; int $0x31
case "an entry that is no gate";                gate 0x31, 0x80; int $0x31
case "a vector beyond the IDT";                 int $0x80
case "a gate to data";                          movw $KERNEL_DS, IDT + 8 * 0x31 + 2; int $0x31
case "a gate to the null selector";             movw $0, IDT + 8 * 0x31 + 2; int $0x31
case "a gate to an outer ring";                 movw $USER_CS, IDT + 8 * 0x31 + 2; int $0x31
case "a divide error";                          div %eax
case "an invalid opcode";                       ud2
case "bound";                                   inc %eax; bound %eax, PAGE
case "the x87 with TS set";                     setcr0 8; fwait; fld1
case "clts";                                    setcr0 8; clts; fninit; mov %cr0, %eax; done
case "the trap flag";                           push $0x102; popf; inc %eax; inc %eax
case "the trap flag from iret";                 user 0x102; inc %eax; inc %eax

case "two contributory faults are a double fault"; gate 0, 0x0e; div %eax
case "so is a page fault with no gate";         gate 14, 0x0e; mov 0, %eax
case "a benign exception is not";               gate 6, 0x0e; ud2

case "ring 3 may not hlt";                      user; hlt
case "ring 3 may not cli";                      user; cli
case "ring 3 may not read CR3";                 user; mov %cr3, %eax
case "ring 3 may not lidt";                     user; lidt idt_pointer
case "ring 3 may not wrmsr";                    user; wrmsr
case "ring 3 may not invlpg";                   user; invlpg PAGE
case "ring 3 may not sysexit";                  user; sysexit
case "ring 3 may sgdt";                         user; sgdt PAGE; mov PAGE + 2, %eax; done
case "IOPL 3 allows sti and ports";             user 0x3002; sti; in $0x21, %al; done
case "the TSS's bitmap allows a port";          user; in $0x21, %al; done
case "the TSS's bitmap forbids a port";         movb $2, TSS + 104 + 4; user; in $0x20, %al; in $0x21, %al
case "a port beyond the bitmap";                user; out %al, $0xe9
case "popf in ring 3 leaves IF and IOPL";       user; push $0x3203; popf; done
case "popf in ring 0 sets them";                push $0x3203; popf; done
case "popf in ring 0 clears IF";                sti; push $2; popf; done

case "iret within ring 0";                      push $0xa03; push %cs; push $1f; iret; 1: done
case "iret cannot go inwards";                  user; pushf; push $KERNEL_CS; push $0; mov $7, %eax; iret
case "iret to data";                            pushf; push $KERNEL_DS; push $0; iret
case "iret with the kernel's SS";               push $KERNEL_DS; push $0; pushf; push $USER_CS; push $0; iret
case "iret with a null SS";                     push $0; push $0; pushf; push $USER_CS; push $0; iret
case "iret drops the kernel's segments";        user; mov %fs, %eax; done
case "lret to ring 3";                          push $USER_DS; push $USER_STACK; push $USER_CS; push $1f; lret; 1: done
case "lret drops arguments from both stacks";   push $USER_DS; push $PAGE; push $0; push $USER_CS; push $1f; lret $4; 1: done
case "lcall and lret";                          lcall $KERNEL_CS, $1f; done; 1: mov 4(%esp), %eax; lret
case "ljmp through memory";                     spare 0x9a; push $SPARE; push $1f; ljmp *(%esp); 1: done
case "ljmp cannot change the ring";             ljmp $USER_CS, $0
case "ljmp to code that is not present";        spare 0x1a; ljmp $SPARE, $0
case "conforming code keeps the ring";          spare 0x9e; user; ljmp $SPARE, $1f; 1: done
case "sysenter";                                user 0x202; sysenter
case "sysenter with no selector";               msr 0x174, 0; user; sysenter
case "sysexit";                                 mov $1f, %edx; mov $USER_STACK, %ecx; sysexit; 1: done
case "rdmsr";                                   mov $0x175, %ecx; rdmsr; done

case "loading a segment marks it accessed";     load SPARE, es; movzbl GDT + SPARE + 5, %eax; done
case "a descriptor is read at each load";       load SPARE, es; load SPARE, es; spare 0x13; load SPARE, es
case "a selector beyond the GDT";               load 0x40, ds
case "a selector for an LDT that is not there"; lldt %ax; load 0x1c, ds
case "a selector's RPL counts";                 load KERNEL_DS + 3, ds
case "ring 3 may not load the kernel's data";   user; load KERNEL_DS, ds
case "a data segment may be null";              push $0; pop %fs; push $3; pop %es; mov %es, %eax; done
case "code that cannot be read is no data";     spare 0x98; load SPARE, ds
case "SS must be of the present ring";          load USER_DS, ss
case "SS must be present";                      spare 0x12; load SPARE, ss
case "lss";                                     push $SPARE; push $STACK; lss (%esp), %esp; mov %ss, %eax; done
case "an LDT";                                  movl $(GDT & 0xffff) << 16 | 63, GDT + SPARE; movl $0x8200 | GDT >> 16, GDT + SPARE + 4
                                                mov $SPARE, %eax; lldt %ax; load 0x1c, ds; xor %ecx, %ecx; lldt %cx; mov %ds, %eax; done
case "ltr marks the TSS busy";                  str %ax; ltr %ax

case "reading an absent page";                  movl $0, PTE; mov PAGE + 5, %eax
case "writing one from ring 3";                 movl $0, PTE; user; mov %eax, PAGE
case "running one";                             movl $0, PTE; user; jmp PAGE
case "an absent table";                         mov %eax, 0xfffff000
case "a store across two pages is whole or not at all"; movl $0, PTE + 4; dec %eax; mov %eax, OTHER - 2
case "ring 3 reads a supervisor page";          movl $PAGE + 3, PTE; mov PAGE, %eax; user; mov PAGE, %eax
case "ring 3 runs code that ring 0 has run";    movb $0xc3, PAGE; movl $PAGE + 3, PTE; flush; call PAGE; user; call PAGE
case "the directory's rights count";            movl $TABLE + 3, DIRECTORY + 4; user; mov PAGE + 0x400000, %eax
case "ring 3 writes a read-only page";          movl $PAGE + 5, PTE; incl PAGE; user; incl PAGE
case "ring 0 may, while WP is clear";           movl $PAGE + 5, PTE; incl PAGE; mov PAGE, %eax; done
case "ring 0 may not, with WP";                 movl $PAGE + 5, PTE; incl PAGE; setcr0 0x10000; incl PAGE
case "the CPU reads its tables as ring 0";      andl $~4, TABLE + (GDT >> 10); andl $~4, TABLE + (IDT >> 10); flush; user; load USER_DS, fs; done
case "a page that is not used is not marked";   mov PTE, %eax; done
case "reading marks it accessed";               mov PAGE, %ecx; mov PTE, %eax; done
case "writing then marks it dirty";             mov PAGE, %ecx; mov %ecx, PAGE; mov PTE, %eax; done
case "the directory is marked accessed only";   mov DIRECTORY, %eax; done
case "the TLB outlives an entry";               incl PAGE; movl $0, PTE; mov PAGE, %eax; done
case "until invlpg";                            incl PAGE; movl $OTHER + 7, PTE; invlpg PAGE + 9; mov PAGE, %eax; done
case "or a load of CR3";                        incl PAGE; movl $0, PTE; flush; mov PAGE, %eax
case "a right that is granted needs no flush";  movl $PAGE + 5, PTE; mov PAGE, %eax; orl $2, PTE; user; incl PAGE; done
case "paging can be turned off";                incl PAGE; movl $0, PTE; mov $0x11, %ecx; mov %ecx, %cr0; mov PAGE, %eax; done
case "frame 0 is memory too";                   movl $7, PTE; movl $0x1234, PAGE + 0x600; mov PAGE + 0x600, %eax; done

case "an interrupt waits for one instruction after sti"; tick; sti; mov $1, %eax; inc %eax
case "so sti and cli let none in";              tick; sti; cli; done
case "and sti and sysexit reach ring 3 first";  tick; mov $1f, %edx; mov $USER_STACK, %ecx; sti; sysexit; 1: jmp 1b
case "popf lets it in at once";                 tick; push $0x202; popf; inc %eax
case "and so does iret";                        tick; user 0x202; inc %eax
case "hlt waits for it";                        outb_ 0x43, 0x30; outb_ 0x40, 0; outb_ 0x40, 4; sti; hlt; ud2
case "a masked line waits";                     outb_ 0x21, 0xff; tick; sti; nop; nop; outb_ 0x21, 0xfe; 1: jmp 1b
case "the PIC's vectors can be moved";          outb_ 0x20, 0x11; outb_ 0x21, 0x38; outb_ 0x21, 4; outb_ 0x21, 1; outb_ 0x21, 0xfe; tick; sti; 1: jmp 1b
case "a line in service waits for its EOI";     movw $2f - header, IDT + 8 * 0x20; tick; sti; 1: jmp 1b
                                                2: mov $STACK, %esp; movw $stubs_low + 8 * 0x20, IDT + 8 * 0x20; tick; sti; outb_ 0x20, 0x0b
                                                in $0x20, %al; mov %al, %ah; outb_ 0x20, 0x20; 1: jmp 1b
case "the second PIC has a mask";               outb_ 0xa1, 0xf7; in $0xa1, %al; done
case "the keyboard controller interrupts";      outb_ 0x21, 0xfd; outb_ 0x64, 0xd2; outb_ 0x60, 0x1e; 1: in $0x64, %al; test $1, %al; jz 1b
                                                in $0x20, %al; mov %al, %ah; in $0x60, %al; done
case "the cursor's place reads back";           mov $0x3d4, %dx; mov $0x2a0f, %ax; out %ax, %dx; inc %edx; in %dx, %al; done
case "an unknown port reads as ones";           mov $0x1234, %dx; in %dx, %eax; done
case "rep insb and outsb";                      mov $0x21, %dx; mov $PAGE, %edi; mov $3, %ecx; rep insb
                                                mov $PAGE + 3, %esi; outsb; in %dx, %al; add PAGE, %eax; done

case "a triple fault ends the run";             mov $0, %esp; done
