import type { Mouse } from '../../machine/mouse';
import type { Position } from '../overlay';

/** Works the machine's mouse. It touches only a button that it has pressed itself, so not a key script's. */
export class Pointer {
  private isDown = false;

  constructor(private readonly mouse: Mouse) {}

  point({ x, y }: Position, isDown: boolean): void {
    this.mouse.moveTo(x, y);
    this.setButton(isDown);
  }

  release(): void {
    this.setButton(false);
  }

  private setButton(isDown: boolean): void {
    if (isDown !== this.isDown) this.mouse.setButton((this.isDown = isDown));
  }
}
