/** blessed's screen alone, which loads in half the time of all its widgets, with what @types/blessed leaves out. */
declare module 'blessed/lib/widgets/screen' {
  /** `[flags << 18 | foreground << 9 | background, character]` */
  type Cell = [style: number, character: string];

  class Screen {
    constructor(options: { input: object; output: object; terminal: string; forceUnicode: boolean });
    readonly lines: (Cell[] & { dirty: boolean })[];
    /** What it takes the terminal to show. */
    readonly olines: Cell[][];
    readonly tput: { brokenACS: boolean };
    readonly program: { useBuffer: boolean; flush(): void };
    /** Writes the cells of these rows that differ from what the terminal shows. */
    draw(firstRow: number, lastRow: number): void;
    destroy(): void;
  }
  export = Screen;
}

declare module 'blessed/lib/tput' {
  type Capability = (parameters: unknown[]) => string;

  class Tput {
    /** Turns a string of a terminfo entry into a function. Numbers and booleans stay as they are. */
    _compile(entry: object, name: string, value: unknown): Capability;
  }
  export = Tput;
}
