/** A piece of what a terminal sends. `csi` is `ESC [ parameters final`; `ss3` is `ESC O parameters final`. */
export type Token =
  | { kind: 'character'; character: string }
  | { kind: 'csi' | 'ss3'; parameters: string; final: string }
  | { kind: 'mouse'; bytes: string }
  | { kind: 'escape' };

type State = 'ground' | 'escape' | 'csi' | 'ss3' | 'string' | 'mouse';

const ESCAPE = '\x1b';
const BELL = '\x07';
/** What may follow ESC to open a reply of any length: OSC, DCS, APC, PM and SOS. */
const STRING_OPENERS = ']P_^X';
/** No key needs more. A longer sequence is read to its end and dropped. */
const MAX_PARAMETERS = 48;
/** An old-style mouse report is `ESC [ M` and then this many bytes. */
const MOUSE_BYTES = 3;

/** Cuts input into tokens one byte at a time, so that it cannot matter where a read ends. */
export class Tokenizer {
  private state: State = 'ground';
  private parameters = '';
  /** An ESC came just before this sequence: the Esc key, unless it was rxvt's prefix for Alt. */
  private escapeBefore = false;
  private readonly utf8 = new TextDecoder();

  constructor(private readonly emit: (token: Token) => void) {}

  /** What has begun and not ended. Only silence can tell the Esc key from the start of a sequence. */
  get unfinished(): 'escape' | 'sequence' | undefined {
    if (this.state === 'ground') return undefined;
    return this.state === 'escape' ? 'escape' : 'sequence';
  }

  feed(bytes: Uint8Array): void {
    for (const byte of bytes) this.take(byte);
  }

  /** Nothing more is coming: a lone ESC was the key, and anything else is dropped. */
  giveUp(): void {
    this.emitEscapeBefore();
    if (this.state === 'escape') this.emit({ kind: 'escape' });
    this.state = 'ground';
  }

  /** Takes a waiting ESC as the Esc key, unless `next` could be the rest of a sequence that was split. */
  endEscapeBefore(next: number): void {
    const continues = `[O\\${STRING_OPENERS}`.includes(String.fromCharCode(next));
    if (this.state === 'escape' && !continues) this.giveUp();
  }

  private take(byte: number): void {
    const character = String.fromCharCode(byte);
    if (this.state === 'ground') this.takeUtf8(byte);
    if (character === ESCAPE) this.beginEscape();
    else if (this.state === 'string' && character === BELL) this.state = 'ground';
    else if (byte < 0x20 && !(this.state === 'mouse' && byte === 0)) this.takeControl(character);
    else if (this.state === 'mouse') this.takeMouseByte(character);
    else if (this.state === 'escape') this.takeIntroducer(character);
    else if (byte >= 0x80 || this.state === 'string') return;
    else if (this.state === 'ground') this.emit({ kind: 'character', character });
    else this.takeSequenceByte(this.state, character);
  }

  /** Emits the characters beyond ASCII. What is not UTF-8 becomes U+FFFD. */
  private takeUtf8(byte: number): void {
    for (const character of this.utf8.decode(Uint8Array.of(byte), { stream: true })) {
      if (character > '\x7f') this.emit({ kind: 'character', character });
    }
  }

  private beginEscape(): void {
    this.emitEscapeBefore();
    this.escapeBefore = this.state === 'escape';
    this.state = 'escape';
    this.parameters = '';
  }

  /** A control character cuts a sequence short, so that nothing can swallow Ctrl+C. */
  private takeControl(character: string): void {
    if (this.state === 'string' && '\t\n\r'.includes(character)) return;
    this.emitEscapeBefore();
    this.state = 'ground';
    this.emit({ kind: 'character', character });
  }

  /** Any other byte after ESC is a key pressed with Alt, or the end of a string. */
  private takeIntroducer(character: string): void {
    if (character === '[') this.state = 'csi';
    else if (character === 'O') this.state = 'ss3';
    else {
      this.emitEscapeBefore();
      this.state = STRING_OPENERS.includes(character) ? 'string' : 'ground';
    }
  }

  private takeSequenceByte(kind: 'csi' | 'ss3', character: string): void {
    const bare = kind === 'csi' && this.parameters === '';
    if (bare && character === 'M') this.state = 'mouse';
    // rxvt ends a key that has Shift with a `$`, which is no final byte anywhere else.
    else if (character === '$' && /^\d+$/.test(this.parameters)) this.finish(kind, character);
    // The Linux console's F1 to F5 are `ESC [ [ A` to `ESC [ [ E`.
    else if (character >= '@' && !(bare && character === '[')) this.finish(kind, character);
    else if (this.parameters.length <= MAX_PARAMETERS) this.parameters += character;
  }

  private finish(kind: 'csi' | 'ss3', final: string): void {
    const { parameters } = this;
    const isKeyWithAlt = /^([A-Da-d]|\d\d?[~^@])$/.test(parameters + final);
    if (isKeyWithAlt) this.escapeBefore = false;
    this.emitEscapeBefore();
    this.state = 'ground';
    if (parameters.length <= MAX_PARAMETERS) this.emit({ kind, parameters, final });
  }

  private takeMouseByte(character: string): void {
    this.parameters += character;
    if (this.parameters.length < MOUSE_BYTES) return;
    this.emitEscapeBefore();
    this.state = 'ground';
    this.emit({ kind: 'mouse', bytes: this.parameters });
  }

  private emitEscapeBefore(): void {
    if (this.escapeBefore) this.emit({ kind: 'escape' });
    this.escapeBefore = false;
  }
}
