import type { MouseReport } from './events';

/** A report's first number holds the button in its low bits, then Shift, Alt and Control, and then these. */
const MOTION = 32;
const WHEEL_OR_BEYOND = 64;
const BUTTON_BITS = 3;
const LEFT_BUTTON = 0;
/** In motion no button is down; otherwise it is an old-style release, which does not say of which. */
const NO_BUTTON = 3;
/** An old-style report adds this to each number, and sends it as a byte. */
const BYTE_OFFSET = 32;

/** `CSI < code ; x ; y M`, with `m` for a release. */
export function decodeSgrMouse(parameters: string, final: string): MouseReport | undefined {
  if (!/^<\d+;\d+;\d+[Mm]$/.test(parameters + final)) return undefined;
  return report(parameters.slice(1).split(';').map(Number), final === 'm');
}

/** The three bytes after `CSI M`. A place too far for a byte comes as NUL. */
export function decodeOldMouse(bytes: string): MouseReport | undefined {
  return report(
    [...bytes].map((byte) => (byte.charCodeAt(0) || 0x100) - BYTE_OFFSET),
    false,
  );
}

function report([code, x, y]: number[], isRelease: boolean): MouseReport | undefined {
  const button = code & BUTTON_BITS;
  const isOtherButton = !(code & MOTION) && button !== LEFT_BUTTON && button !== NO_BUTTON;
  if (code >= WHEEL_OR_BEYOND || isOtherButton) return undefined;
  return { type: 'mouse', x: x - 1, y: y - 1, isDown: button === LEFT_BUTTON && !isRelease };
}
