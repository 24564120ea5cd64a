#include "kernel.h"

/* The image's first words, followed by the system and then the user program. */
extern struct { word system_size, user_size; } header;

int main(void) {
  init_interrupts();
  init_mm();
  init_shm();
  printk("Test kernel\n");
  start_tasks((byte *)&header + header.system_size, header.user_size);

  /* From here on, this is the idle task. */
  asm volatile("sti");
  for (;;);
}
