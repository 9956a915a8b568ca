import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Page } from "playwright-core";
import type { Owner } from "./server.ts";

/** Opens a blank page in Chromium, until the test ends. */
export async function openPage(test: Owner): Promise<Page> {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-quic"],
  });
  test.after(() => browser.close());
  return await browser.newPage({ viewport: { width: 1000, height: 760 } });
}

function findChromium(): string {
  const candidates = (Deno.env.get("PATH") ?? "").split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name))
  );
  return Deno.env.get("CHROMIUM") ?? candidates.find((path) => existsSync(path)) ??
    assert.fail("Cannot find Chromium on PATH: install it, or set CHROMIUM to its executable");
}
