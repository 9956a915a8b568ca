// `deno task test:browser`. The name keeps it out of the quick tests, which need no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage } from "#support/chromium.ts";
import { listenAsEcho } from "#support/echo.ts";
import { bundle } from "../bench/size.ts";
import { servePage } from "../examples/todos/serve_page.ts";

for (const name of ["TanStack Query", "SWR"]) {
  test(`the ${name} view lists, pages, adds, ticks and shows errors, on a relative baseURL`, async (t) => {
    const server = servePage();
    const origin = `http://127.0.0.1:${server.addr.port}`;
    const page = await openPage(t);
    t.after(() => server.shutdown());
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

    await shows("4 open so far");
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
    const latest = page.getByRole("region", { name: "Calls" }).getByRole("listitem").first();
    assert.deepEqual(await latest.getByRole("definition").allTextContents(), [
      `todos.${name === "SWR" ? "swrMutation" : "mutation"}.post("create")`,
      '["post/todos/create"]',
      'POST /api/todos {"title":"Buy tea"} → 409',
    ]);

    await page.route("**/api/**", (route) => route.abort());
    await press("Refresh");
    await shows("The server cannot be reached");
    assert.equal((await titles()).length, 7);
    assert.deepEqual(crashes, []);
  });
}

test("the panel lists the calls of both views, newest first", async (t) => {
  const server = servePage();
  const page = await openPage(t);
  t.after(() => server.shutdown());
  await page.goto(`http://127.0.0.1:${server.addr.port}`);
  const region = (name: string) => page.getByRole("region", { name, exact: true });

  await region("TanStack Query").getByLabel("Water the fern").click();
  await region("TanStack Query").getByText("3 open so far").waitFor();
  await region("SWR").getByLabel("New to-do").fill("Bake bread");
  await region("SWR").getByRole("button", { name: "Add" }).click();
  await region("SWR").getByLabel("Bake bread").waitFor();

  const latest = region("Calls").getByRole("listitem").first();
  assert.deepEqual(await latest.getByRole("definition").allTextContents(), [
    'todos.swrInfinite.get("list", (index, last) => last?.next === null ? null : [index + 1])',
    '["get/todos/list",1]',
    "GET /api/todos?page=1 → 200",
  ]);
  assert.equal(await region("Calls").getByText("PATCH /api/todos/5").count(), 1);
  const screenshot = Deno.env.get("SCREENSHOT");
  if (screenshot) await page.screenshot({ path: screenshot, fullPage: true });
});

/** A page of the echo server, on which `hulla` holds the packages and the differential test. */
async function openEchoPage(t: Parameters<typeof openPage>[0], path = "/page") {
  const page = await openPage(t);
  const server = await listenAsEcho();
  t.after(server.close);
  await page.goto(server.url + path);
  const content = bundle(`import * as packages from "./mod.ts";
    import { differences } from "./tests/differential/compare.ts";
    globalThis.hulla = { ...packages, differences };`);
  await page.addScriptTag({ content });
  return { page, origin: server.url };
}

test("routes and wrappers do in Chromium what its fetch does", async (t) => {
  const { page } = await openEchoPage(t);
  assert.deepEqual(await page.evaluate("hulla.differences(location.origin)"), []);
});

test("a relative url or base follows <base href>, as fetch does", async (t) => {
  const { page, origin } = await openEchoPage(t, "/page?base=/echo/app/");
  const urls = await page.evaluate(`Promise.all([
    fetch("orders"),
    hulla.response("orders", { method: "get" }),
    hulla.response("/", { method: "get", baseURL: "./v1" }),
  ]).then((answers) => answers.map(({ url }) => url))`);
  const expected = ["orders", "orders", "v1/"].map((path) => `${origin}/echo/app/${path}`);
  assert.deepEqual(urls, expected);
});

test("in Chromium a failure under a wrapper keeps its error, and a generator is refused", async (t) => {
  const { page } = await openEchoPage(t);
  const failureOf = (config: string, method = "get") =>
    page.evaluate<string>(`hulla.resolve(${config}, { method: "${method}" }).catch(String)`);
  assert.match(
    await failureOf(
      '{ url: "/chunked", fetch: hulla.retry({}, hulla.progress(() => {}, hulla.maxSize(3))) }',
    ),
    /^RangeError: Cannot GET .*larger than 3 bytes/,
  );
  assert.equal(
    await failureOf('{ url: "/chunked", fetch: hulla.progress(() => { throw new Error("Own") }) }'),
    "Error: Own",
  );
  assert.match(
    await failureOf('{ url: "/echo", data: (async function* () {})() }', "post"),
    /^TypeError: Cannot POST .*would send the body as "\[object AsyncGenerator\]"/,
  );
});
