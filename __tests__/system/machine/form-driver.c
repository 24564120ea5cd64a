/*
 * Runs each instruction form in each of its cases. It prints a line for a form, in hexadecimal: its bytes, a
 * space, and its outcomes. With FORKING, it forks just before each case, so that every store is a COW fault.
 */
typedef struct { unsigned registers[8], eflags, esp, area[AREA_SIZE / 4]; } Case;
typedef struct { const char *start, *end; const Case *cases; } Form;

extern const Form forms[];
extern const char way_back[], way_back_end[];
extern unsigned outcome[10];
void run_case(const Case *);

enum { EXIT = 1, FORK = 2, WRITE = 4, YIELD = 13 };

static int call(int number, int a, const void *b, int c) {
  asm volatile("int $0x80" : "+a"(number) : "b"(a), "c"(b), "d"(c) : "memory");
  return number;
}

static void print_hex(const void *bytes, int count) {
  char text[1024];
  for (int i = 0; i < 2 * count; i++) text[i] = "0123456789abcdef"[((char *)bytes)[i / 2] >> (i & 1 ? 0 : 4) & 15];
  call(WRITE, 1, text, 2 * count);
}

static char *append(char *to, const char *start, const char *end) {
  while (start < end) *to++ = *start++;
  return to;
}

static void try_case(const Case *next) {
  unsigned *area = (unsigned *)AREA, hash = 0;
  for (int i = 0; i < AREA_SIZE / 4; i++) area[i] = next->area[i];
  if (FORKING && call(FORK, 0, 0, 0) == 0) call(EXIT, 0, 0, 0);
  run_case(next);
  if (FORKING) call(YIELD, 0, 0, 0);
  for (int i = 0; i < AREA_SIZE / 4; i++) hash = (hash << 5 | hash >> 27) + area[i];
  outcome[9] = hash;
  print_hex(outcome, sizeof outcome);
}

void main(void) {
  for (const Form *form = forms; form->start; form++) {
    append(append((char *)CODE, form->start, form->end), way_back, way_back_end);
    print_hex(form->start, form->end - form->start);
    call(WRITE, 1, " ", 1);
    for (int i = 0; i < CASE_COUNT; i++) try_case(&form->cases[i]);
    call(WRITE, 1, "\n", 1);
  }
  call(EXIT, 0, 0, 0);
}
