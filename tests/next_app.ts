// `deno task test:next`. Drives the production build of examples/next in Chromium.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { openPage } from "#support/chromium.ts";
import { until } from "#support/server.ts";
import { APP, buildApp, startApp } from "../scripts/next_example.ts";
import { filesEndingIn } from "../scripts/shell.ts";

buildApp();

test("the browser's scripts hold nothing of the server", () => {
  const scripts = filesEndingIn(".js", join(APP, ".next/static")).map((path) =>
    readFileSync(path, "utf8")
  ).join("");
  assert.ok(scripts.includes("is not a handler's answer"));
  for (const text of ["insert or ignore", "Give it a title", "Internal server error"]) {
    assert.ok(!scripts.includes(text), text);
  }
});

test("the app signs in, prefetches, updates optimistically and runs an action", {
  timeout: 120_000,
}, async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "hulla-"));
  const DATABASE = join(folder, "notes.sqlite");
  const server = startApp("pipe", { DATABASE });
  t.after(() => {
    server.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  });
  let printed = "";
  server.stdout!.on("data", (chunk) => printed += chunk);
  const page = await openPage(t);
  await until(() => printed.includes("Ready"), 60_000);
  const origin = /http:\/\/127[\d.:]+/.exec(printed)![0];

  const [calls, crashes]: [string[], Error[]] = [[], []];
  page.on("request", (request) => request.url().includes("/api/rpc/") && calls.push(request.url()));
  page.on("pageerror", (error) => crashes.push(error));
  const shows = (text: string) => page.getByText(text, { exact: true }).waitFor();
  const press = (name: string) => page.getByRole("button", { name }).click();
  const titles = () => page.getByRole("listitem").allTextContents();
  const add = (title: string) => page.getByLabel("Title").fill(title).then(() => press("Add"));
  const signIn = async (name: string, password: string) => {
    await page.getByLabel("Name").fill(name);
    await page.getByLabel("Password").fill(password);
    await press("Sign in");
  };

  const unsigned = await page.request.post(`${origin}/api/rpc/notes/list`, { data: {} });
  assert.equal(unsigned.status(), 401);
  await page.goto(origin, { waitUntil: "networkidle" });
  await signIn("first", "long enough");
  await shows("Sign out first");
  assert.ok(existsSync(DATABASE));

  let release: (() => void) | undefined;
  await page.route("**/notes/add", (route) => release = () => route.continue(), { times: 1 });
  await add("<b>Tea</b>");
  await shows("<b>Tea</b>"); // The server has not heard of it yet.
  await until(() => release);
  const refetched = page.waitForResponse("**/notes/list");
  release!();
  await refetched;

  // With the refetch held back, only a rollback can take the second one away.
  release = undefined;
  await page.route("**/notes/list", (route) => release = () => route.continue(), { times: 1 });
  await add("<b>Tea</b>");
  await until(() => release);
  await page.getByRole("listitem").nth(1).waitFor({ state: "detached" });
  release!();
  await shows("You have that note already");
  assert.equal(await page.getByLabel("Title").getAttribute("aria-invalid"), "true");
  await add(" ");
  await shows("Give it a title");
  await page.getByRole("listitem").nth(1).waitFor({ state: "detached" });

  calls.length = 0;
  const firstPage = await page.reload();
  await shows("1 saved");
  assert.match(await firstPage!.text(), /<li>&lt;b&gt;Tea&lt;\/b&gt;<\/li>/);
  assert.deepEqual([await titles(), calls], [["<b>Tea</b>"], [`${origin}/api/rpc/notes/count`]]);

  // As another tab would.
  await page.request.post(`${origin}/api/rpc/notes/clear`, { data: {} });
  await shows("0 saved");
  await page.request.post(`${origin}/api/rpc/notes/add`, { data: { 0: { title: "Jam" } } });
  await shows("1 saved");

  await press("Sign out");
  await signIn("second", "long enough");
  await shows("Sign out second");
  assert.deepEqual(await titles(), []);
  await press("Clear all");
  await shows("There is nothing to clear");

  await press("Sign out");
  await signIn("first", "not the one");
  await shows("That is not the password");
  await signIn("first", "long enough");
  await press("Clear all");
  await shows("Cleared 1");
  assert.deepEqual(crashes, []);
});
