import { join } from 'node:path';
import { UsageError } from '../abi/usage-error';
import { Player, playerCommands, whyNoPlayer } from '../host/sound/player';
import { Speaker } from '../host/sound/speaker';
import { Synthesizer } from '../host/sound/synthesizer';
import { WavFile } from '../host/sound/wav-file';
import type { Machine } from '../machine/machine';
import { withFile } from './errors';
import { tell } from './messages';
import { STDOUT_PATH } from './output';

const OWN_PLAYER = join(__dirname, '../host/sound/own-player.js');

/** Where the machine's sound goes: to `--wav`, and to the speaker unless the run is headless. */
export class SoundOutputs {
  readonly speaker?: Speaker;
  private readonly recording?: { path: string; file: WavFile };

  constructor(machine: Machine, { wav: path, headless }: { wav?: string; headless?: boolean }) {
    if (path === STDOUT_PATH || path === '/dev/stdout')
      throw new UsageError('--wav needs a file, not stdout');
    if (path !== undefined) {
      this.recording = {
        path,
        file: withFile('write', path, () => new WavFile(path, new Synthesizer(machine))),
      };
    }
    if (!headless) {
      const player = new Player(playerCommands(OWN_PLAYER));
      this.speaker = new Speaker(new Synthesizer(machine), player, whyNoPlayer(process.env));
    }
    machine.sound.beforeChange = () => {
      this.recording?.file.catchUp();
      this.speaker?.catchUp();
    };
  }

  close(): void {
    if (!this.recording) return;
    const { path, file } = this.recording;
    withFile('write', path, () => file.close());
    if (file.isFull)
      tell('warning', `${path} ends after 6 hours and 45 minutes, which is all that WAV holds`);
    if (!file.hasSound) tell('note', `${path} is silent: no note was played. In the game, M turns sound on`);
  }
}
