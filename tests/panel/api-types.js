/**
 * Writes web/api.d.ts from the server's OpenAPI document. With `--check`, fails if it is stale.
 * The generator needs TypeScript 5's library, so the 7 that checks the panel has another name.
 */

import { readFile, writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import openapiTS, { astToString } from "openapi-typescript";
import { Server } from "./support/server.js";

const FILE = new URL("../../web/api.d.ts", import.meta.url);
const COMMAND = "LUMABUS_BIN=$PWD/target/debug/lumabus npm run --prefix tests/panel api-types";
const HEADER = `// Generated from the server's OpenAPI document. Do not edit it, but build and run:\n// ${COMMAND}\n\n`;
const OPTIONS = {
  // The panel also writes configs, in which a key that has a default may be left out.
  defaultNonNullable: false,
  emptyObjectsUnknown: true,
};
const WITHOUT_INPUTS = `
http = { listen = "127.0.0.1:0", mdns = false }
artnet = { enabled = false }
sacn = { enabled = false }
ddp = { enabled = false }
`;

const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
if (!process.env.LUMABUS_BIN) throw new Error("set LUMABUS_BIN to the lumabus binary");

const server = await Server.withConfig(WITHOUT_INPUTS);
const description = await server.get("openapi.json").finally(() => server.remove());

const types = HEADER + astToString(await openapiTS(description, OPTIONS));

if (!check) {
  await writeFile(FILE, types);
} else if (types !== (await readFile(FILE, "utf8"))) {
  console.error(`web/api.d.ts is stale. Regenerate it with:\n${COMMAND}`);
  process.exitCode = 1;
}
