/* Ways to set up the rules for a test, under Node. */
import { type Alien, State } from '../../games/galaxian/rules/alien';
import { peelOff } from '../../games/galaxian/rules/flight';
import { Game } from '../../games/galaxian/rules/game';

/** A game just after its ready prompt. */
export function newGame(seed = 1) {
  const game = new Game();
  game.start(seed);
  game.ready = 0;
  return game;
}

/** A game in which nobody dives unless the test says so, and the ship cannot be hit. */
export function calmGame(seed = 1) {
  const game = safeGame(seed);
  game.swarm.launcher.step = () => {};
  return game;
}

/** A game in which the ship cannot be hit. */
export function safeGame(seed = 1) {
  const game = newGame(seed);
  game.ship.body.touches = () => false;
  return game;
}

export function run(game: Game, frames: number, steer = 0, fire = false) {
  for (let i = 0; i < frames; i++) game.step(steer, fire);
}

/** Plays until `done`, and gives the number of frames that took. */
export function runUntil(game: Game, done: () => boolean) {
  for (let frames = 0; frames < 20_000; frames++) {
    if (done()) return frames;
    game.step(0, false);
  }
  throw new Error('the awaited moment never came');
}

export const living = (game: Game) => game.swarm.formation.aliens.filter(({ state }) => state !== State.Gone);
export const fliers = (game: Game) => living(game).filter((alien) => alien.flying);
export const bombs = (game: Game) => game.swarm.bombs.all.filter((bomb) => bomb.falling);

export function alienAt(game: Game, row: number, column: number) {
  return game.swarm.formation.aliens.filter((alien) => alien.row === row && alien.column === column)[0];
}

/** Takes aliens out of the wave, for no points. */
export function remove(game: Game, which: (alien: Alien) => boolean) {
  for (const alien of living(game).filter(which)) alien.enter(State.Gone);
  game.swarm.census.take(game.swarm.formation.aliens);
}

/** Puts the player's shot into an alien and plays a frame. Gives the points that it earned. */
export function shoot(game: Game, alien: Alien) {
  const before = game.score;
  game.ship.shotInFlight = true;
  game.ship.shot.x = alien.body.x;
  game.ship.shot.y = alien.body.y + 90;
  game.step(0, false);
  expect(alien.state).toBe(State.Gone);
  return game.score - before;
}

/** Drops a bomb on the ship and plays a frame. */
export function bombShip(game: Game) {
  const [bomb] = game.swarm.bombs.all;
  bomb.falling = true;
  Object.assign(bomb.body, { x: game.ship.body.x, y: game.ship.body.y });
  game.step(0, false);
}

/** Sends out the left convoy, and plays until it is clear of the formation. */
export function sendConvoy(game: Game) {
  game.swarm.launcher.launchConvoy(-1);
  const [flagship, ...escorts] = fliers(game);
  runUntil(game, () => flagship.body.y > 1500);
  return { flagship, escorts };
}

/** Sends one alien off, and plays to the end of its peel-off arc. */
export function dive(game: Game, row: number, column: number, side = -1) {
  const alien = alienAt(game, row, column);
  peelOff(alien, side);
  runUntil(game, () => alien.state === State.Diving);
  return alien;
}
