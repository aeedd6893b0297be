/** The pixels come too often for the state, so they go straight to whoever paints them. */

const FORMAT = 1;

/** @typedef {{ colors: number, levels: Uint8Array }} Picture */

/** @type {Map<string, Picture>} */
let pictures = new Map();
/** @type {(() => void)[]} */
const painters = [];
let isPaintDue = false;
const names = new TextDecoder();

/** @param {string} chip */
export const pictureOf = (chip) => pictures.get(chip);

/** @param {() => void} paint */
export function onPreview(paint) {
  painters.push(paint);
}

/** @param {ArrayBuffer} message */
export function receivePreview(message) {
  pictures = decode(message);
  if (isPaintDue) return;
  isPaintDue = true;
  requestAnimationFrame(() => {
    isPaintDue = false;
    for (const paint of painters) paint();
  });
}

/**
 * After the format byte, each chip has the length of its name (2 bytes), the name, the colours in
 * a pixel (1), its pixels (2) and a byte for each level.
 * @param {ArrayBuffer} message
 */
function decode(message) {
  const [view, decoded] = [new DataView(message), new Map()];
  if (view.getUint8(0) !== FORMAT) return decoded;
  for (let at = 1; at < view.byteLength; ) {
    const name = new Uint8Array(message, at + 2, view.getUint16(at));
    at += 2 + name.length;
    const colors = view.getUint8(at);
    const levels = new Uint8Array(message, at + 3, colors * view.getUint16(at + 1));
    at += 3 + levels.length;
    decoded.set(names.decode(name), { colors, levels });
  }
  return decoded;
}
