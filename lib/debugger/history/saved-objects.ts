/*
 * Saves every object that can be reached from a target, and later puts the same contents back into the same
 * objects. So whatever points at them, a closure too, stays right.
 */

/** Hooks by which the host follows a run. They are no part of it. */
const HOST_FIELDS = new Set(['listeners', 'insiders', 'wantsCalls', 'replaying', 'onText', 'beforeChange']);

const OVERHEAD_BYTES = 150;
const VALUE_BYTES = 8;

/** What one object held. */
export interface SavedObject {
  readonly object: object;
  /** Its bytes or its elements, or its keys and values by turns. */
  readonly contents: Uint8Array | unknown[];
  readonly bytes: number;
}

export class ObjectSaver {
  private readonly latest = new WeakMap<object, SavedObject>();

  /** What is frozen is left alone, as is what `isLeftAlone` picks, and all that only they lead to. */
  constructor(private readonly isLeftAlone: (object: object) => boolean) {}

  /** An object that has not changed gives the very record that it gave before. */
  save(roots: object[]): SavedObject[] {
    const found = new Set(roots);
    const saved: SavedObject[] = [];
    for (const object of found) {
      const record = this.saveOne(object);
      saved.push(record);
      if (!Array.isArray(record.contents)) continue;
      for (const value of record.contents) {
        if (typeof value !== 'object' || value === null) continue;
        if (!Object.isFrozen(value) && !this.isLeftAlone(value)) found.add(value);
      }
    }
    return saved;
  }

  restore(saved: SavedObject[]): void {
    for (const record of saved) {
      const { object, contents } = record;
      if (!Array.isArray(contents)) bytesOf(object as ArrayBufferView).set(contents);
      else if (!areSame(contents, contentsOf(object))) refill(object, contents);
      this.latest.set(object, record);
    }
  }

  private saveOne(object: object): SavedObject {
    const contents = contentsOf(object);
    const latest = this.latest.get(object);
    if (latest && areSame(latest.contents, contents)) return latest;
    const bytes = OVERHEAD_BYTES + contents.length * (Array.isArray(contents) ? VALUE_BYTES : 1);
    const record = { object, contents: contents.slice(), bytes };
    this.latest.set(object, record);
    return record;
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function contentsOf(object: object): SavedObject['contents'] {
  if (ArrayBuffer.isView(object)) return bytesOf(object);
  if (Array.isArray(object)) return object;
  if (object instanceof Set) return [...object];
  const contents: unknown[] = [];
  if (object instanceof Map) object.forEach((value, key) => contents.push(key, value));
  else for (const key of fieldsOf(object)) contents.push(key, Reflect.get(object, key));
  return contents;
}

function fieldsOf(object: object): string[] {
  return Object.keys(object).filter((key) => !HOST_FIELDS.has(key));
}

function areSame(a: SavedObject['contents'], b: SavedObject['contents']): boolean {
  if (!Array.isArray(a)) return Buffer.compare(a, b as Uint8Array) === 0;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

function refill(object: object, contents: unknown[]): void {
  if (Array.isArray(object)) {
    object.length = 0;
    object.length = contents.length;
    contents.forEach((value, i) => (object[i] = value));
  } else if (object instanceof Set) {
    object.clear();
    for (const value of contents) object.add(value);
  } else if (object instanceof Map) {
    object.clear();
    for (let i = 0; i < contents.length; i += 2) object.set(contents[i], contents[i + 1]);
  } else {
    const added = new Set(fieldsOf(object));
    for (let i = 0; i < contents.length; i += 2) {
      Reflect.set(object, contents[i] as string, contents[i + 1]);
      added.delete(contents[i] as string);
    }
    for (const key of added) Reflect.deleteProperty(object, key);
  }
}
