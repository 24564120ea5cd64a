import { FRAME_RATE } from '../../abi/screen';
import { Irq } from '../interrupt-controller';
import type { Machine } from '../machine';
import { KeyboardController } from './keyboard-controller';
import type { Observer } from './observer';
import { Pics } from './pics';
import { Pit } from './pit';

/** Registers of the VGA's CRT controller. */
const CURSOR_START = 0x0a;
const CURSOR_HIGH = 0x0e;
const CURSOR_LOW = 0x0f;
const CURSOR_OFF = 0x20;

const RETRACING = 0x09;
const RETRACE_SHARE = 0.08;

/** Ports that keep a byte and do nothing with it: the speaker's gate, short delays, A20's gate, and VGA's blinking. */
const INERT: Readonly<Record<number, number>> = { 0x61: 0, 0x80: 0, 0x92: 2, 0x3c0: 0, 0x3c1: 0 };

/** The devices that `in` and `out` reach. A wider access is one of a byte to each of several ports. */
export class Ports {
  readonly pics: Pics;
  readonly pit: Pit;
  readonly keyboard: KeyboardController;
  private readonly inert = { ...INERT };
  private readonly crtRegisters = new Uint8Array(256);
  private crtIndex = 0;

  constructor(
    private readonly machine: Machine,
    private readonly observer: Observer,
    timerPhase?: number,
  ) {
    this.pics = new Pics(observer);
    this.pit = new Pit(machine.clock, machine.hz, timerPhase);
    this.keyboard = new KeyboardController(machine.clock, machine.keyboard);
    this.crtRegisters[CURSOR_START] = CURSOR_OFF;
  }

  /** When a device next does something by itself. */
  get nextEvent(): number {
    return Math.min(this.pit.nextTick, this.keyboard.nextByte);
  }

  /** Lets the devices do what is due. */
  serve(): void {
    if (this.pit.takeTick()) this.pics.raise(Irq.Timer);
    if (this.keyboard.takeByte()) this.pics.raise(Irq.Keyboard);
  }

  read(port: number, size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) {
      const byte = this.readByte(port + i);
      if (byte === undefined && i === 0) this.observer.unknownPort?.(port, 'read');
      value |= (byte ?? 0xff) << (8 * i);
    }
    return value;
  }

  write(port: number, size: number, value: number): void {
    for (let i = 0; i < size; i++) {
      const isKnown = this.writeByte(port + i, (value >> (8 * i)) & 0xff);
      if (!isKnown && i === 0) this.observer.unknownPort?.(port, 'write');
    }
  }

  private deviceAt(port: number): Pics | Pit | KeyboardController | undefined {
    if ((port & ~0x81) === 0x20) return this.pics;
    if ((port & ~3) === 0x40) return this.pit;
    return port === 0x60 || port === 0x64 ? this.keyboard : undefined;
  }

  private readByte(port: number): number | undefined {
    const { clock } = this.machine;
    switch (port) {
      case 0x61:
        // Bit 4 changes with each refresh of memory, which programs count to wait a little.
        return (this.inert[port] & 0x0f) | ((clock.now >> 2) & 0x10) | (this.pit.speakerLevel ? 0x20 : 0);
      case 0xe9:
        return port;
      case 0x3d4:
        return this.crtIndex;
      case 0x3d5:
        return this.crtRegisters[this.crtIndex];
      case 0x3da:
        return (clock.seconds * FRAME_RATE) % 1 < RETRACE_SHARE ? RETRACING : 0;
      default:
        return this.deviceAt(port)?.read(port) ?? this.inert[port];
    }
  }

  /** Gives false if nothing is there. */
  private writeByte(port: number, byte: number): boolean {
    const device = this.deviceAt(port);
    if (device) device.write(port, byte);
    else if (port === 0xe9) this.observer.printed?.(byte);
    else if (port === 0x3d4) this.crtIndex = byte;
    else if (port === 0x3d5) this.writeCrt(byte);
    else if (port in INERT) this.inert[port] = byte;
    else return false;
    return true;
  }

  private writeCrt(byte: number): void {
    const registers = this.crtRegisters;
    const { cursor } = this.machine.vga;
    registers[this.crtIndex] = byte;
    cursor.cell = (registers[CURSOR_HIGH] << 8) | registers[CURSOR_LOW];
    cursor.visible = !(registers[CURSOR_START] & CURSOR_OFF);
  }
}
