import { MAX_VOLUME, Voice, VOICE_COUNT } from '../../abi/sound';
import type { Machine } from '../../machine/machine';

/** Samples a second. They are 16 bits, signed, little-endian and mono. */
export const SAMPLE_RATE = 44_100;
export const SAMPLE_BYTES = 2;

/** Each voice's share of the range. Half of it is left unused, for square waves are loud. */
const LOUDEST = 0x4000 / VOICE_COUNT;
/** A change of volume takes up to 2 ms, because a sudden one clicks. */
const FADE_STEP = LOUDEST / (0.002 * SAMPLE_RATE);
/** The taps of a 16-bit shift register that goes through every state but 0. */
const NOISE_TAPS = 0xb400;

/**
 * Makes the waves of the sound device's voices, and follows the machine's clock. It uses exact arithmetic alone,
 * so the same notes at the same times give the same bytes on any computer, however they are cut into blocks.
 */
export class Synthesizer {
  /** How many samples have been made or skipped since boot. */
  private position = 0;
  /** `phase` is the part of a period that has passed. */
  private readonly oscillators = Array.from({ length: VOICE_COUNT }, () => ({ phase: 0, level: 0 }));
  private noise = 1;

  constructor(private readonly machine: Pick<Machine, 'clock' | 'sound'>) {}

  /** How many samples it is behind the machine. Negative if a debugger has gone back. */
  get due(): number {
    return Math.round(this.machine.clock.seconds * SAMPLE_RATE) - this.position;
  }

  get holdsNote(): boolean {
    return this.machine.sound.voices.some(({ hertz, volume }) => hertz > 0 && volume > 0);
  }

  /** A voice has a pitch, though it may be silent. */
  get isTuned(): boolean {
    return this.machine.sound.voices.some(({ hertz }) => hertz > 0);
  }

  skip(count: number): void {
    this.position += count;
  }

  /** The next `count` samples, with the notes that the voices hold now. */
  render(count: number): Buffer {
    const samples = Buffer.alloc(count * SAMPLE_BYTES);
    this.machine.sound.voices.forEach(({ hertz, volume }, voice) => {
      const oscillator = this.oscillators[voice];
      const goal = hertz > 0 ? (volume * LOUDEST) / MAX_VOLUME : 0;
      const step = hertz / SAMPLE_RATE;
      for (let at = 0; at < samples.length && (goal > 0 || oscillator.level > 0); at += SAMPLE_BYTES) {
        oscillator.level = Math.max(
          oscillator.level - FADE_STEP,
          Math.min(oscillator.level + FADE_STEP, goal),
        );
        const sample = Math.round(oscillator.level * this.wave(voice, oscillator.phase, step));
        samples.writeInt16LE(samples.readInt16LE(at) + sample, at);
        oscillator.phase = (oscillator.phase + step) % 1;
      }
    });
    this.position += count;
    return samples;
  }

  /** From -1 to 1. */
  private wave(voice: Voice, phase: number, step: number): number {
    if (voice === Voice.Triangle) return 4 * Math.abs(phase - 0.5) - 1;
    if (voice !== Voice.Noise) {
      return (phase < 0.5 ? 1 : -1) + roundEdge(phase, step) - roundEdge((phase + 0.5) % 1, step);
    }
    if (phase < step) this.noise = (this.noise >> 1) ^ (this.noise & 1 ? NOISE_TAPS : 0);
    return this.noise & 1 ? 1 : -1;
  }
}

/** What to add near a rising edge at phase 0. A sharp edge between two samples would add false tones. */
function roundEdge(phase: number, step: number): number {
  const after = 1 - phase / step;
  const before = 1 - (1 - phase) / step;
  if (after > 0) return -after * after;
  return before > 0 ? before * before : 0;
}
