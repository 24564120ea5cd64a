/* The ten shared pages. */
#include "kernel.h"

#define SHARED_PAGES 10

static struct shared_page { word frame; int mappings, marked; } pages[SHARED_PAGES];

void init_shm(void) {
  for (int id = 0; id < SHARED_PAGES; id++) {
    pages[id].frame = alloc_frame();
    zero(frame_bytes(pages[id].frame), PAGE_SIZE);
  }
}

static struct shared_page *page_in(word frame) {
  struct shared_page *page = pages;
  while (page->frame != frame) page++;
  return page;
}

static void zero_if_due(struct shared_page *page) {
  if (!page->marked || page->mappings > 0) return;
  zero(frame_bytes(page->frame), PAGE_SIZE);
  page->marked = 0;
}

void count_mapping(word frame) { page_in(frame)->mappings++; }

void drop_mapping(word frame) {
  page_in(frame)->mappings--;
  zero_if_due(page_in(frame));
}

static int is_empty(word address) {
  return address >= USER_START && address < USER_END && !(*entry_of(current(), address) & PRESENT);
}

static word empty_address(void) {
  for (word address = USER_START; address < USER_END; address += PAGE_SIZE)
    if (is_empty(address)) return address;
  return 0;
}

int sys_shmat(int id, word address) {
  if (id < 0 || id >= SHARED_PAGES) return -EINVAL;
  if (address % PAGE_SIZE != 0) return -EINVAL;
  if (!is_empty(address)) address = empty_address();
  if (address == 0) return -ENOMEM;
  *entry_of(current(), address) = pages[id].frame * PAGE_SIZE | SHARED | USER | WRITABLE | PRESENT;
  count_mapping(pages[id].frame);
  return address;
}

int sys_shmdt(word address) {
  if (address % PAGE_SIZE != 0 || !user_may(SHARED, (void *)address, 1)) return -EINVAL;
  word *entry = entry_of(current(), address);
  drop_mapping(FRAME_OF(*entry));
  *entry = 0;
  flush_tlb();
  return 0;
}

int sys_shmrm(int id) {
  if ((word)id >= SHARED_PAGES) return -EINVAL;
  pages[id].marked = 1;
  zero_if_due(&pages[id]);
  return 0;
}
