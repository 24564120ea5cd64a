interface Alarm {
  readonly time: number;
  readonly ring: () => void;
}

/** Machine time, counted in instructions. Devices ask to be called back at a later time. */
export class Clock {
  now = 0;
  /** When the next alarm rings. */
  nextAlarm = Infinity;
  /** Latest first, so that the next one is popped off the end. */
  private readonly alarms: Alarm[] = [];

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
    const place = this.alarms.findLastIndex((alarm) => alarm.time > time) + 1;
    this.alarms.splice(place, 0, { time, ring });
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
    while (this.nextAlarm <= this.now) {
      const alarm = this.alarms.pop();
      this.nextAlarm = this.alarms.at(-1)?.time ?? Infinity;
      alarm?.ring();
    }
  }
}
