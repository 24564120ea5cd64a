/* Processes, and round robin among them. */
#include "kernel.h"

union task_union task[NR_TASKS] __attribute__((aligned(PAGE_SIZE)));
static struct task_struct *const idle = &task[0].task;
static int next_pid = 1, quantum_left;

struct task_struct *current(void) { return (void *)((word)__builtin_frame_address(0) & -PAGE_SIZE); }

static struct registers *saved_registers(struct task_struct *t) {
  return (struct registers *)((union task_union *)t + 1) - 1;
}

static struct task_struct *find_task(int pid) {
  for (int i = 1; i < NR_TASKS; i++)
    if (task[i].task.state != UNUSED && task[i].task.pid == pid) return &task[i].task;
  return 0;
}

static struct task_struct *next_ready(void) {
  int running = (union task_union *)current() - task;
  for (int step = 1; step <= NR_TASKS; step++) {
    struct task_struct *t = &task[(running + step) % NR_TASKS].task;
    if (t->state == READY) return t;
  }
  return idle;
}

static void schedule(void) {
  struct task_struct *next = next_ready();
  quantum_left = QUANTUM;
  if (next == current()) return;
  next->turns++;
  set_kernel_stack((union task_union *)next + 1);
  load_directory(next->directory);
  switch_stacks(&current()->kernel_esp, next->kernel_esp);
}

void tick_scheduler(void) {
  if (--quantum_left <= 0 || current() == idle) schedule();
}

void sleep_as(enum state state) {
  current()->state = state;
  schedule();
}

void wake_readers(void) {
  for (int i = 1; i < NR_TASKS; i++)
    if (task[i].task.state == READING) task[i].task.state = READY;
}

/* Lays out a new stack as `switch_stacks` would have left it: four registers, and where to go on. */
static int make_ready(struct task_struct *t, struct registers user) {
  word *top = (word *)saved_registers(t);
  *saved_registers(t) = user;
  top[-1] = (word)return_to_user;
  t->kernel_esp = (word)&top[-5];
  t->parent = current()->pid;
  t->pending_unblocks = t->turns = 0;
  t->born = ticks;
  t->state = READY;
  return t->pid = next_pid++;
}

void start_tasks(const byte *program, word size) {
  struct registers user = { .ds = USER_DS, .es = USER_DS, .ss = USER_DS, .cs = USER_CS, .eflags = INTERRUPTS_ON };
  user.eip = CODE_START;
  user.esp = DATA_START + DATA_PAGES * PAGE_SIZE - 16;
  idle->directory = FRAME_OF((word)kernel_directory);
  load_program(&task[1].task, program, size);
  make_ready(&task[1].task, user);
  schedule();
}

int sys_fork(void) {
  int slot = 1;
  while (slot < NR_TASKS && task[slot].task.state != UNUSED) slot++;
  if (slot == NR_TASKS || copy_space(&task[slot].task) < 0) return -ENOMEM;
  struct registers user = *saved_registers(current());
  user.eax = 0;
  return make_ready(&task[slot].task, user);
}

void sys_exit(void) {
  free_space(current());
  sleep_as(UNUSED);
}

int sys_getpid(void) { return current()->pid; }

int sys_gettime(void) { return ticks; }

int sys_yield(void) {
  schedule();
  return 0;
}

int sys_block(void) {
  if (current()->pending_unblocks > 0) current()->pending_unblocks--;
  else sleep_as(BLOCKED);
  return 0;
}

int sys_unblock(int pid) {
  struct task_struct *child = find_task(pid);
  if (!child || child->parent != current()->pid) return -ESRCH;
  if (child->state == BLOCKED) child->state = READY;
  else child->pending_unblocks++;
  return 0;
}

/* Of the seven words, only the age, the turns and the quantum are kept. */
int sys_get_stats(int pid, word *stats) {
  struct task_struct *t = find_task(pid);
  if (!t) return -ESRCH;
  word known[7] = { 0, 0, 0, 0, ticks - t->born, t->turns, quantum_left };
  return copy_to_user(stats, known, sizeof known);
}

int sys_ni_syscall(void) { return -ENOSYS; }
