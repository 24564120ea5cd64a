import { bootTiny, SPIN } from '../course/boot/tiny-kernel';
import { watchKernel } from './watch';

test("the first row of their kernel's frames ends where the second would begin", () => {
  const { goOn, text } = watchKernel(bootTiny({ user: [SPIN] }).kernel);
  goOn(0.01);
  // Rows of 72 are laid out from frame 256, so the second begins at 40.
  expect(/ 0 ([·TxSC■]+) /.exec(text(160, 55))?.[1]).toHaveLength(40);
});
