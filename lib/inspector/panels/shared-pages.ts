import { Color } from '../../abi/screen';
import { heading, label, type Line, type Span, span } from '../text';
import { exactly, type Panel } from './panel';

const HEADING_WIDTH = 8;

export const sharedPagesPanel: Panel = {
  title: () => 'Shared pages',
  rows: (_width, { internals }) => exactly(internals ? 3 : 0),
  lines(width, _rows, { internals }) {
    const pages = internals?.sharedPages ?? [];
    const cellWidth = Math.min(5, Math.floor((width - HEADING_WIDTH) / pages.length));
    const cell = (text: string, inUse: boolean): Span =>
      inUse ? span(text.padStart(cellWidth), Color.LightMagenta) : label(text.padStart(cellWidth));
    const row = (name: string, cells: Span[]): Line => [heading(name.padEnd(HEADING_WIDTH)), ...cells];
    const mappings = pages.map((page) => page.mappings);
    return [
      row(
        'id',
        pages.map(({ id }) => heading(`${id}`.padStart(cellWidth))),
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
