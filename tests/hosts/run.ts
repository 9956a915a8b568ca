// `deno task test:hosts`. Runs one suite on each real host, on loopback.
import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "#support/server.ts";
import { BATCHES } from "./batches.ts";
import { CALLS } from "./calls.ts";
import { FILES } from "./files.ts";
import { HOSTS } from "./hosts.ts";
import { ORIGINS } from "./origins.ts";
import { READS } from "./reads.ts";
import { type Cases, siteOf } from "./site.ts";
import { onNext, onNode, start } from "./start.ts";
import { STREAMS } from "./streams.ts";
import { WRAPS } from "./wraps.ts";

const CASES = { ...CALLS, ...READS, ...FILES, ...BATCHES, ...ORIGINS, ...WRAPS };
const options = { timeout: 300_000 };

for (const [name, host] of Object.entries(HOSTS)) {
  test(name, { ...options, concurrency: true }, async (t) => {
    const running = await start(t, host.command());
    const runCase = ([title, check]: [string, Cases[string]]) =>
      t.test(title, (inner) => check(siteOf(inner, running, host)));
    // The stream cases mostly wait, up to 15 s for keep-alive comments, so they run in the background.
    const streamCases = Object.entries(STREAMS).map(runCase);
    for (const each of Object.entries(CASES)) await runCase(each);
    await Promise.all(streamCases);
    // Deno warns once that it aborts a request's signal after a successful answer.
    assert.equal(running.logged().replace(/^Deno\.serve: request\.signal.*\n/m, ""), "");
  });
}

test("Next.js with trailingSlash: true and a basePath", options, async (t) => {
  const command = onNext({ trailingSlash: true, basePath: "/shop" });
  const { client, statusAt, post, events } = siteOf(t, await start(t, command), {
    prefix: "/shop/rpc",
  });
  assert.equal(await statusAt("/shop/rpc/app/echo"), 308);
  assert.equal(await client.call("echo", "followed"), "followed");
  assert.equal((await post("redirect", "{}")).status, 500);
  assert.match((await events()).join(), /NEXT_REDIRECT/);
});

test("Express, by a path that matches the whole URL", options, async (t) => {
  const { client, statusAt } = siteOf(t, await start(t, onNode(t.name)), {});
  assert.deepEqual([await client.call("echo", "é"), await statusAt("/rpc/app/echo/")], ["é", 404]);
});

test("Fastify's hooks run on an answer", options, async (t) => {
  const { post } = siteOf(t, await start(t, onNode("Fastify")), {});
  assert.equal((await post("echo", "{}")).headers.get("x-hook"), "ran");
});

test("a body that the host had already read is a 500 whose log says so", options, async (t) => {
  const running = await start(t, onNode("srvx behind Express's JSON parser"));
  const { post } = siteOf(t, running, {});
  assert.equal((await post("echo", "{}", { "x-log": "1" })).status, 500);
  await until(() => /already been read.*nodeListener/.test(running.logged()));
});
