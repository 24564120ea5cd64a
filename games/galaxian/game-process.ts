import { FRAME_RATE, gettime, sched_yield, wait_frame } from 'zeos-galaxian/libc';
import { Arcade, Scene } from './arcade/arcade';
import type { Controls } from './input/controls';
import { Input } from './input/input';
import { FrameCounter } from './system/frame-counter';
import { Partner } from './system/partner';
import { syncHighScores } from './system/saved-scores';
import { View } from './view/view';

/** The child: once a frame, it moves everything and draws what changed, until the player quits. */
export function playFrames(controls: Controls, keyboardPid: number): void {
  const keyboard = new Partner(keyboardPid);
  const input = new Input();
  const arcade = new Arcade();
  const view = new View(arcade);
  const frames = new FrameCounter();
  syncHighScores(arcade.highScores);
  view.draw(frames.perSecond);
  while (!controls.quit && keyboard.isAlive()) {
    wait_frame();
    // The retrace wakes both processes. If the other has not run yet, its keys would come a frame late.
    sched_yield();
    frames.count(gettime());
    input.poll(controls);
    arcade.step(input);

    // Saving comes before drawing, so a score that the player has seen survives Ctrl+C.
    const timeToLookForOtherRuns = arcade.scene !== Scene.Paused && arcade.age % FRAME_RATE === 0;
    if (arcade.highScores.unsaved || timeToLookForOtherRuns) syncHighScores(arcade.highScores);
    view.draw(frames.perSecond);
  }
}
