import type { Sprite } from '../art/sprite';
import { columnOf, DOT_HEIGHT, DOT_WIDTH, lineOf } from './field';

/** No two bodies are large enough to touch from farther apart than this many dots. */
const REACH = 5;

/** A sprite with its middle at a place. It is both what is drawn and what can be hit. */
export class Body {
  x = 0;
  y = 0;

  constructor(public sprite: Sprite) {}

  get left(): number {
    return columnOf(this.x) - (this.sprite.width >> 1);
  }

  get top(): number {
    return lineOf(this.y) - (this.sprite.height >> 1);
  }

  /** Whether some dot of the screen is lit by both bodies. */
  touches(other: Body): boolean {
    return (
      Math.abs(this.x - other.x) < REACH * DOT_WIDTH &&
      Math.abs(this.y - other.y) < REACH * DOT_HEIGHT &&
      this.overlaps(other)
    );
  }

  private overlaps(other: Body): boolean {
    const across = other.left - this.left;
    const down = other.top - this.top;
    const endColumn = Math.min(this.sprite.width, across + other.sprite.width);
    const endLine = Math.min(this.sprite.height, down + other.sprite.height);
    for (let line = Math.max(0, down); line < endLine; line++) {
      for (let column = Math.max(0, across); column < endColumn; column++) {
        if (this.sprite.colorAt(column, line) === 0) continue;
        if (other.sprite.colorAt(column - across, line - down) !== 0) return true;
      }
    }
    return false;
  }
}
