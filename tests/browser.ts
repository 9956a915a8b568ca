// `deno task test:browser`. The name keeps it out of the quick tests, which need no browser.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { servePage } from "../examples/todos/serve_page.ts";

function findChromium() {
  const candidates = (Deno.env.get("PATH") ?? "").split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name))
  );
  return Deno.env.get("CHROMIUM") ?? candidates.find((path) => existsSync(path)) ??
    assert.fail("Cannot find Chromium on PATH: install it, or set CHROMIUM to its executable");
}

for (const name of ["TanStack Query", "SWR"]) {
  test(`the ${name} view lists, pages, adds, ticks and shows errors, on a relative baseURL`, async (t) => {
    const server = servePage();
    const origin = `http://127.0.0.1:${server.addr.port}`;
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-quic"],
    });
    t.after(() => browser.close().then(() => server.shutdown()));
    const page = await browser.newPage({ viewport: { width: 1000, height: 760 } });
    const [requests, crashes]: [string[], Error[]] = [[], []];
    page.on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
    page.on("pageerror", (error) => crashes.push(error));
    await page.goto(origin);

    const view = page.getByRole("region", { name, exact: true });
    const shows = (text: string) => view.getByText(text, { exact: true }).waitFor();
    const press = (name: string) => view.getByRole("button", { name }).click();
    const add = (title: string) =>
      view.getByLabel("New to-do").fill(title).then(() => press("Add"));
    const titles = () => view.getByRole("listitem").allTextContents();

    await shows("4 of 4 open");
    assert.ok(requests.includes(`GET ${origin}/api/todos?page=1`));
    await press("More");
    await shows("6 of 6 open");
    assert.equal(new Set(await titles()).size, 6);
    assert.equal(await view.getByRole("button", { name: "More" }).count(), 0);

    await add("  ");
    await shows("Give it a title");
    assert.ok(!requests.some((request) => request.startsWith("POST")));
    await add("<b>Tea</b> & 菓子");
    await shows("7 of 7 open");
    assert.equal((await titles())[0], "<b>Tea</b> & 菓子");
    await view.getByLabel("Renew the passport").click();
    await shows("6 of 7 open");
    await add("Buy tea");
    await shows("That is already on the list");
    const screenshot = Deno.env.get("SCREENSHOT");
    if (screenshot) await page.screenshot({ path: screenshot });

    await page.route("**/api/**", (route) => route.abort());
    await press("Refresh");
    await shows("The server cannot be reached");
    assert.equal((await titles()).length, 7);
    assert.deepEqual(crashes, []);
  });
}
