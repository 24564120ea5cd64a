import type { Clock } from '../clock';
import type { Keyboard } from '../keyboard';
import { Unsupported } from './exceptions';

const DATA_PORT = 0x60;

/** How many instructions pass before the next byte comes. Many handlers read the same one twice. */
const BYTE_TIME = 4000;

/** Bits of the status. The two that are always set say that it passed its test, and is not locked. */
const HAS_BYTE = 0x01;
const READY = 0x14;

/** Bits of the configuration. */
const INTERRUPTS = 0x01;
const DISABLED = 0x10;

const ACKNOWLEDGE = 0xfa;

enum Command {
  ReadConfiguration = 0x20,
  WriteConfiguration = 0x60,
  TestSelf = 0xaa,
  Disable = 0xad,
  Enable = 0xae,
  WriteOutputPort = 0xd1,
  PretendKey = 0xd2,
  Reset = 0xfe,
}

/** The 8042, which holds one byte at a time. Until that has been read, the keyboard keeps the rest. */
export class KeyboardController {
  private byte = 0;
  private isFull = false;
  private readyAt = 0;
  private configuration = 0x61;
  /** The command whose argument comes next. */
  private command: Command | undefined = undefined;
  private readonly replies: number[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly keyboard: Keyboard,
  ) {}

  /** When it can next take a byte, if there is one. */
  get nextByte(): number {
    const hasKey = this.keyboard.hasData && !(this.configuration & DISABLED);
    return !this.isFull && (hasKey || this.replies.length > 0) ? this.readyAt : Infinity;
  }

  /** Takes a byte if it is time to, and gives whether that raises an interrupt. */
  takeByte(): boolean {
    if (this.clock.now < this.nextByte) return false;
    this.byte = this.replies.shift() ?? this.keyboard.readData();
    this.isFull = true;
    return (this.configuration & INTERRUPTS) !== 0;
  }

  read(port: number): number {
    if (port !== DATA_PORT) return READY | (this.isFull ? HAS_BYTE : 0);
    if (this.isFull) this.readyAt = this.clock.now + BYTE_TIME;
    this.isFull = false;
    return this.byte;
  }

  write(port: number, byte: number): void {
    const { command } = this;
    this.command = undefined;
    if (port !== DATA_PORT) this.obey(byte);
    else if (command === Command.WriteConfiguration) this.configuration = byte;
    else if (command === Command.PretendKey) this.reply(byte);
    else if (command !== Command.WriteOutputPort) this.reply(ACKNOWLEDGE);
  }

  private obey(command: Command): void {
    this.command = command;
    if (command === Command.ReadConfiguration) this.reply(this.configuration);
    else if (command === Command.TestSelf) this.reply(0x55);
    else if (command === Command.Disable) this.configuration |= DISABLED;
    else if (command === Command.Enable) this.configuration &= ~DISABLED;
    else if (command === Command.Reset) throw new Unsupported('a reboot');
  }

  /** Replies that nobody reads are lost, as they would otherwise pile up. */
  private reply(byte: number): void {
    if (this.replies.length < 16) this.replies.push(byte);
  }
}
