import { FRAME_RATE, Steering } from 'zeos-galaxian/libc';
import { Arcade, Scene } from './arcade/arcade';
import { get_steering, HAS_SOUND, timeOfFrame, wait_frame } from './fallbacks/calls';
import { stretchTaps } from './fallbacks/characters';
import { openConsole } from './fallbacks/console';
import { letKeyboardRun } from './fallbacks/turns';
import type { Controls } from './input/controls';
import { Input } from './input/input';
import { FrameCounter } from './system/frame-counter';
import { Partner } from './system/partner';
import { syncHighScores } from './system/saved-scores';
import { Speaker } from './system/speaker';
import { View } from './view/view';

/** The child: once a frame, it moves everything and draws what changed, until the player quits. */
export function playFrames(controls: Controls, keyboardPid: number): void {
  const keyboard = new Partner(keyboardPid);
  const input = new Input();
  const arcade = new Arcade();
  const view = new View(arcade);
  const frames = new FrameCounter();
  syncHighScores(arcade.highScores);
  const speaker = new Speaker(arcade);
  openConsole();
  view.draw(frames.perSecond, get_steering());
  while (!controls.quit && keyboard.isAlive()) {
    wait_frame();
    // The retrace wakes both processes. If the other has not run yet, its keys would come a frame late.
    letKeyboardRun(controls, keyboardPid);
    frames.count(timeOfFrame());
    input.poll(controls);
    stretchTaps(input, arcade.isTyping);
    arcade.step(input);

    // Saving comes before drawing, so a score that the player has seen survives Ctrl+C.
    const timeToLookForOtherRuns = arcade.scene !== Scene.Paused && arcade.age % FRAME_RATE === 0;
    if (arcade.highScores.unsaved || timeToLookForOtherRuns) syncHighScores(arcade.highScores);
    if (HAS_SOUND) speaker.play();
    view.draw(frames.perSecond, arcade.scene === Scene.Title ? get_steering() : Steering.Exact);
  }
  speaker.hush();
}
