// A remote stream is held to what a call is: its timeout, its middleware and what it may tell.
import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { api } from "@hulla/api";
import { withRequest } from "@hulla/api-request";
import { fail, remote, serve, served } from "@hulla/api-rpc";
import { err } from "@hulla/control";
import { host } from "#support/host.ts";
import type { Owner } from "#support/server.ts";
import { startShelf } from "#support/shelf.ts";
import { abortOf, collect, pause } from "#support/streams.ts";
import { onServer as a, users } from "#support/users.ts";

async function* slowly() {
  await pause(700);
  yield "late";
}

async function connected(t: Owner) {
  const other = await startShelf(t);
  const faults: Record<string, () => unknown> = {
    lost: () => new Map([[1, 2]]),
    inErr: () => err(new Error("hush")),
    anotherServers: () => other.users.call("me"),
    deeper: () => users.call("byId", 7 as never),
  };
  const feed = a.router({
    name: "feed",
    routes: [
      a.endpoint.stream("slow", [], slowly),
      a.endpoint.stream("shut", [], ({ signal }) => abortOf(signal).then(slowly)),
      a.endpoint.stream("refused", [], () => fail(403, "No")),
      a.endpoint.stream("faulty", z.string(), async function* (kind) {
        yield 1;
        yield await faults[kind]!();
      }),
    ],
    adapters: { served },
  });
  const reported: string[] = [];
  const onError = (error: unknown) => reported.push((error as Error).name);
  const baseURL = await host(t, serve({ prefix: "", routers: [feed], onError }));
  const config = { name: "feed", routes: remote<typeof feed>() } as const;
  const b = api({ context: { baseURL } });
  return { b, config, far: b.router(config), reported };
}

test("the timeout covers the opening, and not the stream", async (t) => {
  const timed = withRequest((await connected(t)).far, { timeout: 600 });
  await assert.rejects(timed.stream("shut"), { name: "TimeoutError" });
  assert.deepEqual(await collect(await timed.stream("slow")), ["late"]);
});

test("middleware sees a refusal of the opening, with its real status", async (t) => {
  const { b, config } = await connected(t);
  const far = b.router({
    ...config,
    middleware: [(_, next) => (next() as Promise<unknown>).catch(({ status }) => status)],
  });
  assert.equal(await far.stream("refused"), 403);
});

test("what would be a 500 as a result is one as an item, and goes to onError", async (t) => {
  const { far, reported } = await connected(t);
  for (const kind of ["lost", "inErr", "anotherServers", "deeper"]) {
    const stream = await far.stream("faulty", kind);
    assert.equal((await stream.next()).value, 1);
    await assert.rejects(stream.next(), /^HTTPError: .*status 500: Internal server error$/, kind);
  }
  assert.deepEqual(reported, ["TypeError", "TypeError", "CallError", "ValidationError"]);
});
