/* What the BIOS and the boot sector do, without their real mode. */
import { PAGE_SIZE } from '../../abi/memory-map';
import { Color } from '../../abi/screen';
import { TICKS_PER_TEN_SECONDS } from '../../abi/timer';
import { Machine } from '../../machine/machine';
import { KERNEL_FRAMES } from '../../machine/memory';
import { makeAttribute, makeCell } from '../../machine/vga';
import { BOOT_SECTOR_ADDRESS, type Image, SYSTEM_ADDRESS, SYSTEM_HEADER_SIZE } from './image';

/** Both as under the course's Bochs, which students' delays and games are tuned to. */
const INSTRUCTIONS_PER_TICK = 220_000;
const FRAMES = 4096;

const GDT_OFFSET = 435;
const SPACE = 0x20;

/** The CPU as the boot sector hands it over. */
export const HANDOVER = {
  eip: SYSTEM_ADDRESS + SYSTEM_HEADER_SIZE,
  esp: 0x3ff4,
  cs: 0x10,
  ds: 0x18,
  gdt: { base: BOOT_SECTOR_ADDRESS + GDT_OFFSET, limit: 0x8000 },
  /** Under Bochs a tick is waiting when a kernel first allows it, so a program's first `gettime` gives 1. */
  timerPhase: 2 / 3,
};

export interface Speed {
  hz?: number;
  mips?: number;
}

export function loadMachine({ bootSector, system, user }: Image, speed: Speed): Machine {
  const { hz = TICKS_PER_TEN_SECONDS / 10, mips = (hz * INSTRUCTIONS_PER_TICK) / 1e6 } = speed;
  const machine = new Machine({ hz, mips, frames: FRAMES - KERNEL_FRAMES });
  const place = (address: number, bytes: Uint8Array): void => {
    for (let done = 0, length; done < bytes.length; done += length) {
      length = PAGE_SIZE - ((address + done) % PAGE_SIZE);
      machine.memory.writeBytes(address + done, bytes.subarray(done, done + length));
    }
  };
  place(BOOT_SECTOR_ADDRESS, bootSector);
  place(SYSTEM_ADDRESS, system);
  place(SYSTEM_ADDRESS + system.length, user);
  machine.vga.cells.fill(makeCell(SPACE, makeAttribute(Color.LightGray, Color.Black)));
  return machine;
}
