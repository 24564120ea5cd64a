interface Alarm {
  readonly time: number;
  /** How many were set before it. */
  readonly order: number;
  readonly ring: () => void;
}

const isEarlier = (a: Alarm, b: Alarm): boolean => (a.time - b.time || a.order - b.order) < 0;

/** Machine time, counted in instructions. Devices ask to be called back at a later time. */
export class Clock {
  now = 0;
  /** When the next alarm rings. */
  nextAlarm = Infinity;
  /** A binary heap, as a key script may set very many: each is earlier than those at 2i + 1 and 2i + 2. */
  private readonly alarms: Alarm[] = [];
  private alarmsSet = 0;

  constructor(readonly instructionsPerSecond: number) {}

  get seconds(): number {
    return this.now / this.instructionsPerSecond;
  }

  /** The time that is nearest to `seconds` after boot. */
  timeAt(seconds: number): number {
    return Math.round(seconds * this.instructionsPerSecond);
  }

  /** Alarms for the same time ring in the order in which they were set. */
  at(time: number, ring: () => void): void {
    const { alarms } = this;
    const alarm = Object.freeze({ time, order: this.alarmsSet++, ring });
    let place = alarms.length;
    for (
      let above = (place - 1) >> 1;
      place > 0 && isEarlier(alarm, alarms[above]);
      above = (place - 1) >> 1
    ) {
      alarms[place] = alarms[above];
      place = above;
    }
    alarms[place] = alarm;
    this.nextAlarm = Math.min(this.nextAlarm, time);
  }

  /** Calls `ring` `hertz` times a second, for ever. Rounding does not add up. */
  every(hertz: number, ring: () => void): void {
    const setAlarm = (count: number): void =>
      this.at(this.timeAt(count / hertz), () => {
        setAlarm(count + 1);
        ring();
      });
    setAlarm(1);
  }

  /** Rings every alarm whose time has come. */
  ringAlarms(): void {
    while (this.nextAlarm <= this.now && this.alarms.length > 0) this.takeEarliest().ring();
  }

  private takeEarliest(): Alarm {
    const { alarms } = this;
    const [earliest, last] = [alarms[0], alarms.pop() as Alarm];
    for (let place = 0; place < alarms.length;) {
      let below = 2 * place + 1;
      if (below + 1 < alarms.length && isEarlier(alarms[below + 1], alarms[below])) below++;
      const sinks = below < alarms.length && isEarlier(alarms[below], last);
      alarms[place] = sinks ? alarms[below] : last;
      place = sinks ? below : Infinity;
    }
    this.nextAlarm = alarms.at(0)?.time ?? Infinity;
    return earliest;
  }
}
