import { wholeMessage } from '../target/events';
import type { Journal } from '../target/journal';
import { tell, tellWithDetails } from './messages';

/** A fork bomb whose children crash should not bury the first message. */
const MAX_DEATHS_TOLD = 20;

/** A run's warnings and deaths, which wait here while the terminal shows the picture. */
export class News {
  deaths = 0;
  private readonly untold: ['warning' | 'error', string][] = [];

  constructor(journal: Journal) {
    journal.on('warning', (event) => this.untold.push(['warning', wholeMessage(event)]));
    journal.on('kill', (event) => {
      if (++this.deaths <= MAX_DEATHS_TOLD) this.untold.push(['error', wholeMessage(event)]);
    });
  }

  tell(): void {
    for (const [kind, message] of this.untold.splice(0)) tellWithDetails(kind, message);
  }

  tellLast(): void {
    this.tell();
    if (this.deaths > MAX_DEATHS_TOLD) tell('error', `and ${this.deaths - MAX_DEATHS_TOLD} more killed`);
  }
}
