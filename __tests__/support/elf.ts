/* ELF files put together byte by byte, so that tests need no linker. */
const HEADER = 52;
const SEGMENT_HEADER = 32;
const SECTION_HEADER = 40;

export const [X, W, R] = [1, 2, 4];

export const word = (value) => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
const half = (value) => word(value).slice(0, 2);

export const code = (bytes, address = 0x100000) => ({ address, bytes, flags: R | X });
export const data = (size, address = 0x108000, bytes = []) => ({ address, bytes, size, flags: R | W });

/** `symbols` are `{ name, address, size }`. */
export function makeElf(segments, { entry = undefined, type = 2, machine = 3, symbols = [] } = {}) {
  let offset = HEADER + segments.length * SEGMENT_HEADER;
  const place = (bytes) => (offset += bytes.length) - bytes.length;

  const segmentHeaders = segments.flatMap(({ kind = 1, address, bytes, size = bytes.length, flags }) =>
    [kind, place(bytes), address, address, bytes.length, size, flags, 1].flatMap(word),
  );
  const names = [0];
  const table = symbols.flatMap(({ name, address, size }) => {
    const at = names.length;
    names.push(...Buffer.from(name), 0);
    return [...[at, address, size].flatMap(word), 0x12, 0, 1, 0];
  });
  const section = (kind, bytes, link) =>
    [0, kind, 0, 0, place(bytes), bytes.length, link, 0, 1, 0].flatMap(word);
  const sections = [...section(2, table, 1), ...section(3, names, 0)];

  const header = [
    ...[0x7f, 0x45, 0x4c, 0x46, 1, 1, 1, ...Array(9).fill(0)],
    ...[type, machine].flatMap(half),
    ...[1, entry ?? segments.find(({ flags }) => flags & X)?.address ?? 0, HEADER, offset, 0].flatMap(word),
    ...[HEADER, SEGMENT_HEADER, segments.length, SECTION_HEADER, 2, 0].flatMap(half),
  ];
  const contents = segments.flatMap(({ bytes }) => [...bytes]);
  return Uint8Array.from([...header, ...segmentHeaders, ...contents, ...table, ...names, ...sections]);
}

/** `mov $value, %register`, for each register named. */
export function load(values) {
  const numbers = { eax: 0, ecx: 1, edx: 2, ebx: 3, esp: 4, ebp: 5, esi: 6, edi: 7 };
  return Object.entries(values).flatMap(([name, value]) => [0xb8 + numbers[name], ...word(value)]);
}

export const INT_80 = [0xcd, 0x80];
export const EXIT = [...load({ eax: 1 }), ...INT_80];
