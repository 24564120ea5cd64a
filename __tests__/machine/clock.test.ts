import fc from 'fast-check';
import { Clock } from '../../lib/machine/clock';

test('alarms ring by their time, and those of one time in the order in which they were set', () => {
  const property = fc.property(fc.array(fc.nat(20), { maxLength: 60 }), (times) => {
    const clock = new Clock(1);
    const rung = [];
    times.forEach((time, order) => clock.at(time, () => rung.push([clock.now, order])));
    while (clock.nextAlarm < Infinity) {
      clock.now = clock.nextAlarm;
      clock.ringAlarms();
    }
    expect(rung).toEqual(times.map((time, order) => [time, order]).sort(([a], [b]) => a - b));
  });
  fc.assert(property, { seed: 3 });
});
