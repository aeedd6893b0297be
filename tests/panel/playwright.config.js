import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

// The shell builds no browser window for each test, which would take most of a test's time.
const chromium = ["chromium-headless-shell", "chromium", "chromium-browser"]
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

if (!chromium) throw new Error("chromium is not on the PATH");
if (!process.env.LUMABUS_BIN) throw new Error("set LUMABUS_BIN to the lumabus binary");

export default defineConfig({
  reporter: "list",
  forbidOnly: true,
  workers: 2,
  fullyParallel: true,
  timeout: 60_000,
  expect: { timeout: 20_000 },
  use: { launchOptions: { executablePath: chromium, args: ["--disable-gpu", "--disable-quic"] } },
});
