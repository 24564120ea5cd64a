import { Color } from '../../abi/screen';
import { faint, label, type Line, type Span, span } from '../text';
import type { Panel } from './panel';

const HEADING_WIDTH = 8;

export const sharedPagesPanel: Panel = {
  title: 'Shared pages',
  rows: () => ({ least: 3, most: 3 }),
  lines(width, _rows, { target }) {
    const pages = target.internals()?.sharedPages ?? [];
    const cellWidth = Math.min(5, Math.floor((width - HEADING_WIDTH) / pages.length));
    const cell = (text: string, inUse: boolean): Span =>
      inUse ? span(text.padStart(cellWidth), Color.LightMagenta) : faint(text.padStart(cellWidth));
    const row = (heading: string, cells: Span[]): Line => [label(heading.padEnd(HEADING_WIDTH)), ...cells];
    const mappings = pages.map((page) => page.mappings);
    return [
      row(
        'id',
        pages.map(({ id }) => label(`${id}`.padStart(cellWidth))),
      ),
      row(
        'mappings',
        mappings.map((count) => cell(count < 10 ** (cellWidth - 1) ? `${count}` : '++', count > 0)),
      ),
      row(
        'mark',
        pages.map(({ marked }) => cell(marked ? 'rm' : '-', marked)),
      ),
    ];
  },
};
