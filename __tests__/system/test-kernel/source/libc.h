/* A call that fails returns -1 and sets errno. The wrappers come from build.ts. */
extern int errno;

void exit(void);
int fork(void);
int read(char *b, int maxchars);
int write(int fd, const char *buffer, int size);
int gotoxy(int x, int y);
int set_color(int fg, int bg);
void *shmat(int id, void *addr);
int shmdt(void *addr);
int shmrm(int id);
int gettime(void);
int yield(void);
int getpid(void);
int block(void);
int unblock(int pid);
int get_stats(int pid, int stats[7]);

void print(const char *text);
void print_number(int n);

/* The kernel starts a program at its first byte of code. */
int main(void) __attribute__((section(".text.main")));
