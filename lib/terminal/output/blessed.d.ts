/** blessed's screen alone, which loads in half the time of all its widgets, with what @types/blessed leaves out. */
declare module 'blessed/lib/widgets/screen' {
  /** `[flags << 18 | foreground << 9 | background, character]` */
  type Cell = [style: number, character: string];

  class Screen {
    constructor(options: { input: object; output: object; terminal: string; forceUnicode: boolean });
    readonly lines: (Cell[] & { dirty: boolean })[];
    /** What it takes the terminal to show. Private, but nothing public has an unchanged cell written again. */
    readonly olines: Cell[][];
    readonly tput: { brokenACS: boolean };
    readonly program: { useBuffer: boolean; flush(): void };
    /** Writes the cells of these rows that differ from what the terminal shows. */
    draw(firstRow: number, lastRow: number): void;
    destroy(): void;
  }
  export = Screen;
}
