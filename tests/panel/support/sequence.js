const HEADER_BYTES = 32;
const STEP_MS = 25;
/** Of the usual installation: the roof's 60, and the keys' 12. */
const CHANNELS = 72;

/** An uncompressed FSEQ 2.0. It is red unless `level` says otherwise. */
export function fseq({ seconds = 120, channels = CHANNELS, level = red } = {}) {
  const frames = (seconds * 1000) / STEP_MS;
  const file = Buffer.alloc(HEADER_BYTES + frames * channels);
  file.write("PSEQ");
  file.writeUInt16LE(HEADER_BYTES, 4);
  file.set([0, 2], 6);
  file.writeUInt16LE(HEADER_BYTES, 8);
  file.writeUInt32LE(channels, 10);
  file.writeUInt32LE(frames, 14);
  file.writeUInt8(STEP_MS, 18);
  for (let at = 0; at < frames * channels; at++) {
    file[HEADER_BYTES + at] = level(at % channels, Math.floor(at / channels));
  }
  return file;
}

const red = (channel) => (channel % 3 === 0 ? 255 : 0);

export async function store(server, name, body = fseq()) {
  const url = `${server.url}api/v1/sequences/${encodeURIComponent(name)}`;
  const headers = { "Content-Type": "application/octet-stream" };
  const response = await fetch(url, { method: "PUT", headers, body });
  if (!response.ok) throw new Error(await response.text());
}
