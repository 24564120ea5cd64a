import { type Voice, VOICE_COUNT } from '../abi/sound';

/** The sound device's registers. A voice holds its note until it is given another; the host makes the waves. */
export class Sound {
  /** Indexed by `Voice`. */
  readonly voices = Array.from({ length: VOICE_COUNT }, () => ({ hertz: 0, volume: 0 }));
  /** Called before a voice changes, so that the host can play the old notes up to now. */
  beforeChange: (() => void) | undefined;

  set(voice: Voice, hertz: number, volume: number): void {
    this.beforeChange?.();
    this.voices[voice] = { hertz, volume };
  }
}
