import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

const chromium = process.env.PATH.split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);

if (!chromium) throw new Error("chromium is not on the PATH");
if (!process.env.LUMABUS_BIN) throw new Error("set LUMABUS_BIN to the lumabus binary");

export default defineConfig({
  reporter: "list",
  forbidOnly: true,
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 20_000 },
  use: { launchOptions: { executablePath: chromium, args: ["--disable-gpu", "--disable-quic"] } },
});
