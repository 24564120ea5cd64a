/* Text on the screen, and on the emulator's port 0xE9. */
#include "kernel.h"

#define COLUMNS 80
#define ROWS 25
#define SCREEN ((unsigned short *)0xB8000)

static int column, row, colours = 0x02;

static void make_room(void) {
  if (column == COLUMNS) column = 0, row++;
  if (row < ROWS) return;
  copy(SCREEN, SCREEN + COLUMNS, (ROWS - 1) * COLUMNS * 2);
  row = ROWS - 1;
  for (int x = 0; x < COLUMNS; x++) SCREEN[row * COLUMNS + x] = 0x0700 | ' ';
}

static void printc(byte character) {
  out(0xE9, character);
  if (character == '\n') {
    column = 0, row++;
    make_room();
  } else {
    make_room();
    SCREEN[row * COLUMNS + column++] = colours << 8 | character;
  }
}

void printk(const char *text) {
  while (*text) printc(*text++);
}

void print_hex(word value) {
  for (int shift = 28; shift >= 0; shift -= 4) printc("0123456789abcdef"[value >> shift & 15]);
}

int sys_write(int fd, const char *text, int size) {
  if (fd != 1) return -EBADF;
  if (size < 0) return -EINVAL;
  if (!user_may(PRESENT, text, size)) return -EFAULT;
  for (int i = 0; i < size; i++) printc(text[i]);
  return size;
}

int sys_gotoxy(int x, int y) {
  if (x < 0 || x >= COLUMNS || y < 0 || y >= ROWS) return -EINVAL;
  column = x, row = y;
  return 0;
}

int sys_set_color(int fg, int bg) {
  if (fg < 0 || fg > 15 || bg < 0 || bg >= BACKGROUNDS) return -EINVAL;
  colours = bg << 4 | fg;
  return 0;
}
