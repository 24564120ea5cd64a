/* The keyboard's circular buffer, and `read`. */
#include "kernel.h"

#define BUFFER_SIZE 64

/* By scancode. */
static const char characters[] = "\0\0001234567890-=\b\0qwertyuiop[]\n\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";

static char buffer[BUFFER_SIZE];
static int oldest, waiting;

static void put_key(char key) {
  if (waiting == BUFFER_SIZE) return;
  buffer[(oldest + waiting++) % BUFFER_SIZE] = key;
}

static char take_key(void) {
  char key = buffer[oldest];
  oldest = (oldest + 1) % BUFFER_SIZE;
  waiting--;
  return key;
}

void keyboard_routine(void) {
  byte scancode = in(0x60);
  out(0x20, 0x20);
  if (scancode >= sizeof characters || !characters[scancode]) return;
  put_key(characters[scancode]);
  wake_readers();
}

int sys_read(char *b, int maxchars) {
  if (maxchars < 0) return -EINVAL;
  if (!user_may(WRITABLE | COW, b, maxchars)) return -EFAULT;
  int count = 0;
  while (count < maxchars) {
    if (waiting > 0) {
      char key = take_key();
      copy_to_user(&b[count++], &key, 1);
    } else if (count < READ_WAITS_FOR) {
      sleep_as(READING);
    } else {
      break;
    }
  }
  return count;
}
