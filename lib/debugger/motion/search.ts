import { isBefore, later, type Moment } from '../history/moment';
import type { Timeline } from '../history/timeline';
import type { Stop } from '../stop';
import type { Lookout, Quest } from './lookout';
import type { Motion } from './motion';

export interface Find {
  stop: Stop;
  at: Moment;
}

/** The machine cannot run backwards. So the past is searched from snapshot to snapshot, the latest stretch first. */
export class Search {
  constructor(
    private readonly timeline: Timeline,
    private readonly lookout: Lookout,
  ) {}

  /** The last thing that a run from `start` to `origin` finds. It leaves the machine anywhere. */
  *latest(quest: Quest, origin: Moment, start = this.timeline.start): Motion<Find | undefined> {
    const { timeline, lookout } = this;
    let latest: Find | undefined;
    for (let end = origin, from; !latest && isBefore(start, end); end = from) {
      from = later(start, timeline.landmarkBefore(end));
      timeline.seek(from);
      lookout.pass(false);
      while (isBefore(timeline.now, end)) {
        yield 'backwards';
        const stop = lookout.watch(quest, () => timeline.run(end));
        const at = timeline.now;
        // The event that has just happened is not the one before.
        if (stop && (stop.reason !== 'event' || isBefore(at, origin))) latest = { stop, at };
      }
    }
    return latest;
  }
}
