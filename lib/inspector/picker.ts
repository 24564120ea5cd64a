/** What the user has chosen to look at. While a process is picked, the pause's keys are the view's. */
export class Picker {
  pid: number | undefined;
  /** One of that process's pages, or else one of the ten shared pages by its id. */
  page: number | undefined;
  sharedId: number | undefined;
  /** How many rows of the page's words are scrolled away. */
  scroll = 0;
  /** Which call of the backtrace, from the innermost. */
  depth: number | undefined;

  clear(): void {
    this.pid = this.page = this.sharedId = this.depth = undefined;
    this.scroll = 0;
  }
}
