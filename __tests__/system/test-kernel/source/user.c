/* Goes through the kernel's calls, and then echoes keys. What it prints does not depend on the machine's speed. */
#include "libc.h"

/* Not every build has these. */
#pragma weak get_stats

int value = 1;
int stats[1024] __attribute__((aligned(4096)));

void show(const char *what, int number) {
  print(what);
  print_number(number);
  print("\n");
}

void try_shared_pages(void) {
  int *page = shmat(1, 0);
  *page = 7;
  shmdt(page);
  show("another shared page holds ", *(int *)shmat(2, page));
}

void try_fork(void) {
  int child = fork();
  volatile int *child_is_done = shmat(0, 0);
  if (child == 0) {
    value = 2;
    if (get_stats) get_stats(getpid(), stats);
    show("the child has ", value);
    *child_is_done = 1;
    exit();
  }
  while (!*child_is_done);
  show("the parent has ", value + stats[5]);
}

int main(void) {
  show("pid ", getpid());
  for (int start = gettime(); gettime() < start + 2;);
  try_shared_pages();
  try_fork();
  set_color(14, 1);
  gotoxy(10, 12);
  print("ready\n");
  for (char key;;)
    if (read(&key, 1) == 1) write(1, &key, 1);
}
