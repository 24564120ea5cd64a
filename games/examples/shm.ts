// A shared page is the only memory in which one process sees what another writes.
import { fork, objectAt, print, printNumber, sched_yield, shmat, shmdt, shmrm } from 'zeos-galaxian/libc';

const PAGE_ID = 3;

class Mailbox {
  full = false;
  letter = 0;
}

export function main(): void {
  const address = shmat(PAGE_ID, 0); // 0: the kernel chooses the address.
  const mailbox = objectAt(Mailbox, address);
  const pid = fork();
  if (pid < 0) return print('fork failed\n');
  const isChild = pid === 0;
  for (let n = 1; n <= 5; n++) {
    // The child waits for an empty mailbox, the parent for a full one.
    while (mailbox.full === isChild) sched_yield();
    if (isChild) mailbox.letter = n * n;
    print(isChild ? 'the child sends ' : 'the parent gets ');
    printNumber(mailbox.letter);
    print('\n');
    mailbox.full = isChild;
  }
  if (!isChild) shmrm(PAGE_ID); // The page is zeroed once nobody has it attached.
  shmdt(address);
}
