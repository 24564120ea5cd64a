/* A small ZeOS. Interrupts are off whenever it runs, so it needs no locks. config.h comes from build.ts. */
#include "config.h"

#define KERNEL_CS 0x10
#define KERNEL_DS 0x18
#define USER_CS 0x23
#define USER_DS 0x2B
#define TSS_SELECTOR 0x30
#define INTERRUPTS_ON 0x200

#define ESRCH 3
#define EBADF 9
#define ENOMEM 12
#define EFAULT 14
#define EINVAL 22
#define ENOSYS 38

#ifndef __ASSEMBLER__

typedef unsigned char byte;
typedef unsigned int word;

#define PAGE_SIZE 4096
#define ENTRIES 1024
#define CODE_PAGES 8
#define DATA_PAGES 20

/* A page table's entry: a frame and these flags. The CPU ignores the last two. */
#define PRESENT 0x001
#define WRITABLE 0x002
#define USER 0x004
#define COW 0x200
#define SHARED 0x400
#define FRAME_OF(entry) ((entry) / PAGE_SIZE)

/* A process has one page table. Its own part of it starts with its code or its data. */
#define USER_END ((USER_START | (ENTRIES * PAGE_SIZE - 1)) + 1)

/* What entry.S leaves on the stack. */
struct registers {
  word arguments[3], esi, edi, ebp, eax, ds, es;
  word vector, error, eip, cs, eflags, esp, ss;
};

enum state { UNUSED, READY, BLOCKED, READING };

struct task_struct {
  int pid;
  enum state state;
  word kernel_esp;
  word directory, table;
  int parent, pending_unblocks;
  int born, turns;
  char name[96];
};

union task_union {
  struct task_struct task;
  word stack[PAGE_SIZE / sizeof(word)];
};

static inline void out(unsigned short port, byte value) { asm volatile("outb %0, %1" : : "a"(value), "Nd"(port)); }

static inline byte in(unsigned short port) {
  byte value;
  asm volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
  return value;
}

/* entry.S */
void copy(void *to, const void *from, word size);
void zero(void *start, word size);
void switch_stacks(word *old_esp, word new_esp);
void return_to_user(void);

/* interrupt.c */
extern int ticks;
void init_interrupts(void);
void set_kernel_stack(void *top);

/* mm.c */
void init_mm(void);
int alloc_frame(void);
void *frame_bytes(word frame);
word *entry_of(struct task_struct *task, word address);
void load_directory(word frame);
void flush_tlb(void);
void load_program(struct task_struct *task, const byte *program, word size);
int copy_space(struct task_struct *child);
void free_space(struct task_struct *task);
int resolve_cow(word address);
int user_may(word access, const void *start, int size);
int copy_to_user(void *to, const void *from, int size);
extern word kernel_directory[ENTRIES];

/* shm.c */
void init_shm(void);
void count_mapping(word frame);
void drop_mapping(word frame);

/* sched.c */
struct task_struct *current(void);
void start_tasks(const byte *program, word size);
void tick_scheduler(void);
void sleep_as(enum state state);
void wake_readers(void);

/* keyboard.c */
void keyboard_routine(void);

/* screen.c */
void printk(const char *text);
void print_hex(word value);

#endif
