import type { Arcade } from '../arcade/arcade';
import { nvram_get, nvram_set, set_voice } from '../fallbacks/calls';
import { Soundtrack, VOICES } from '../sound/soundtrack';

/** The word of NVRAM after the score table: 1 if the sound was left on. */
const SOUND_WORD = 17;

/** The only way from the soundtrack to the sound device. It sets just the voices that changed. */
export class Speaker {
  private readonly soundtrack: Soundtrack;
  private isOn = nvram_get(SOUND_WORD) === 1;
  private readonly hertz = new Int32Array(VOICES);
  private readonly volumes = new Int32Array(VOICES);

  constructor(private readonly arcade: Arcade) {
    this.soundtrack = new Soundtrack(arcade);
    arcade.soundIsOn = this.isOn;
  }

  /** To be called once a frame. */
  play(): void {
    const { soundtrack } = this;
    if (this.isOn !== this.arcade.soundIsOn) {
      this.isOn = !this.isOn;
      nvram_set(SOUND_WORD, this.isOn ? 1 : 0);
      if (this.isOn) soundtrack.greet();
      else this.hush();
    }
    if (!this.isOn) return;
    soundtrack.step();
    for (let voice = 0; voice < VOICES; voice++)
      this.set(voice, soundtrack.hertz[voice], soundtrack.volumes[voice]);
  }

  hush(): void {
    for (let voice = 0; voice < VOICES; voice++) this.set(voice, 0, 0);
  }

  private set(voice: number, hertz: number, volume: number): void {
    if (volume === this.volumes[voice] && hertz === this.hertz[voice]) return;
    this.hertz[voice] = hertz;
    this.volumes[voice] = volume;
    set_voice(voice, hertz, volume);
  }
}
