/* The CPU's tables, the clock, and what becomes of an exception. */
#include "kernel.h"

#define GDT ((byte *)0x901B3)
#define SYSENTER_CS 0x174
#define SYSENTER_ESP 0x175
#define SYSENTER_EIP 0x176

void divide_error_handler(void), invalid_opcode_handler(void), double_fault_handler(void);
void general_protection_handler(void), page_fault_handler(void);
void clock_handler(void), keyboard_handler(void), system_call_handler(void), sysenter_handler(void);

int ticks;
static struct { word low, high; } idt[256];
static struct { word link, esp0, ss0, unused[22], no_ports; } tss = { .ss0 = KERNEL_DS, .no_ports = 0xFFFF0000 };

static void set_gate(int vector, void (*handler)(void), int privilege) {
  idt[vector].low = KERNEL_CS << 16 | ((word)handler & 0xFFFF);
  idt[vector].high = ((word)handler & 0xFFFF0000) | 0x8E00 | privilege << 13;
}

static void write_msr(word number, word value) { asm volatile("wrmsr" : : "c"(number), "a"(value), "d"(0)); }

void set_kernel_stack(void *top) {
  tss.esp0 = (word)top;
  if (SYSENTER) write_msr(SYSENTER_ESP, (word)top);
}

void init_interrupts(void) {
  set_gate(0, divide_error_handler, 0);
  set_gate(6, invalid_opcode_handler, 0);
  set_gate(8, double_fault_handler, 0);
  set_gate(13, general_protection_handler, 0);
  set_gate(14, page_fault_handler, 0);
  set_gate(0x20, clock_handler, 0);
  set_gate(0x21, keyboard_handler, 0);
  if (SYSENTER) {
    write_msr(SYSENTER_CS, KERNEL_CS);
    write_msr(SYSENTER_EIP, (word)sysenter_handler);
  } else {
    set_gate(0x80, system_call_handler, 3);
  }
  struct __attribute__((packed)) { short limit; void *base; } idt_register = { sizeof idt - 1, idt };
  asm volatile("lidt %0" : : "m"(idt_register));

  *(word *)(GDT + TSS_SELECTOR + 2) |= (word)&tss;
  asm volatile("ltr %w0" : : "r"(TSS_SELECTOR));
  out(0x21, 0xFC); /* Only the clock and the keyboard. */
}

void clock_routine(void) {
  out(0x20, 0x20);
  ticks++;
  tick_scheduler();
}

/* Like the course's own handlers, this stops the machine whoever is at fault. */
void exception_routine(struct registers *saved) {
  printk("\nException ");
  print_hex(saved->vector);
  printk(" at ");
  print_hex(saved->eip);
  printk("\n");
  for (;;);
}

void page_fault_routine(struct registers *saved) {
  word address;
  asm volatile("mov %%cr2, %0" : "=r"(address));
  if (resolve_cow(address) < 0) exception_routine(saved);
}
