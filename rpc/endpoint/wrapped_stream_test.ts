import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { z } from "zod";
import { api } from "@hulla/api";
import { fail, type Next, remote, serve, serverApi } from "@hulla/api-rpc";
import { host } from "#support/host.ts";
import { routerOf } from "#support/router_of.ts";
import { failureOf } from "#support/send.ts";
import { until } from "#support/server.ts";
import { abortOf, collect, pause } from "#support/streams.ts";

const a = serverApi();

const transaction = (log: string[]) => async (_ctx: unknown, next: Next) => {
  log.push("begin");
  try {
    const result = await next();
    await pause(5);
    log.push("commit");
    return result;
  } catch (error) {
    log.push("rollback");
    throw error;
  }
};

async function* oneAndTwo() {
  yield* [1, 2];
}

test("a stream's wrap commits after the last item and before the caller sees the end", async () => {
  const log: string[] = [];
  const { signal } = new AbortController();
  const router = routerOf(
    a.endpoint.wrap(transaction(log)).stream("x", [], async function* (ctx) {
      ctx.signal.addEventListener("abort", () => log.push("aborted"));
      for (const n of [1, 2]) {
        log.push(`yield ${n}`);
        yield n;
      }
    }),
  );
  const stream = await router.with({ signal }).stream("x");
  await pause(5);
  log.push("opened");
  for await (const n of stream) log.push(`got ${n}`);
  assert.deepEqual(log, ["begin", "opened", "yield 1", "got 1", "yield 2", "got 2", "commit"]);
  assert.deepEqual(getEventListeners(signal, "abort"), []);
});

test("a late failure or a rejected item rolls a stream's wrap back", async () => {
  const log: string[] = [];
  const builder = a.endpoint.wrap(transaction(log)).output(z.number());
  const router = routerOf(builder.stream("x", z.boolean(), async function* (fails) {
    yield 1;
    if (fails) return fail(409, "Late");
    yield "two" as never;
  }));
  const error = await failureOf(collect(await router.stream("x", true)));
  assert.ok(router.failed.stream("x", error, 409));
  await assert.rejects(collect(await router.stream("x", false)), { side: "output" });
  assert.equal(log.join(" "), "begin rollback begin rollback");
});

test("a stream's wrap rolls back when the caller stops reading, but only once the generator has stopped", async (t) => {
  const log: string[] = [];
  const router = routerOf(
    a.endpoint.wrap(transaction(log)).stream("x", [], async function* (ctx) {
      try {
        yield 1;
        await abortOf(ctx.signal);
        await pause(20);
        log.push("last write");
        yield 2;
      } finally {
        log.push("closed");
      }
    }),
  );
  const baseURL = await host(t, serve({ prefix: "", routers: [router] }));
  const client = api({ context: { baseURL } }).router({
    name: "r",
    routes: remote<typeof router>(),
  });
  for (const each of [router, client]) {
    const stream = await each.stream("x");
    await stream.next();
    stream.next();
    await pause(20);
    await stream.return();
    await until(() => log.includes("rollback"));
    assert.deepEqual(log.splice(0), ["begin", "last write", "closed", "rollback"]);
  }
});

test("a stream's wrap rolls back when the caller stops before the first item, or the generator never stops", async () => {
  const log: string[] = [];
  const router = routerOf(
    a.endpoint.wrap(transaction(log)).stream("x", [], async function* () {
      yield await new Promise<number>(() => {});
    }),
  );
  for (const reads of [false, true]) {
    const stream = await router.stream("x");
    if (reads) stream.next();
    await pause(1);
    await stream.return();
    await until(() => log.includes("rollback"));
    assert.deepEqual(log.splice(0), ["begin", "rollback"]);
  }
});

test("a wrap that fails before, during or after a stream ends it with that failure", async () => {
  let isClosed = false;
  const router = routerOf(
    a.endpoint.wrap(() => fail(403, "No")).stream("before", [], oneAndTwo),
    a.endpoint.wrap((_, next) => Promise.race([next(), pause(20).then(() => fail(504, "Slow"))]))
      .stream("during", [], async function* ({ signal }) {
        yield 1;
        await abortOf(signal);
        isClosed = true;
      }),
    a.endpoint.wrap(async (_, next) => (await next(), fail(409, "No commit")))
      .stream("after", [], oneAndTwo),
  );
  assert.ok(router.failed.stream("before", await failureOf(router.stream("before")), 403));
  const during = await failureOf(collect(await router.stream("during")));
  assert.ok(router.failed.stream("during", during, 504));
  await until(() => isClosed);

  const after = await router.stream("after");
  assert.deepEqual([(await after.next()).value, (await after.next()).value], [1, 2]);
  assert.ok(router.failed.stream("after", await failureOf(after.next()), 409));
});

test("a wrap cannot make a truncated stream look complete, or run a stream twice", async () => {
  async function* crashing() {
    yield 1;
    throw new Error("Crash");
  }
  const other = () => JSON.parse("1");
  const router = routerOf(
    a.endpoint.wrap((_, next) => next().catch(other)).stream("hidden", [], crashing),
    a.endpoint.wrap((_, next) => (next(), other())).stream("early", [], crashing),
    a.endpoint.wrap((_, next) => next().catch(() => next())).stream("twice", [], crashing),
  );
  const read = async (name: typeof router.routeNames[number]) => collect(await router.stream(name));
  await assert.rejects(read("hidden"), /Crash/);
  await assert.rejects(read("early"), /a wrap of "early" returned before its stream had ended/);
  await assert.rejects(read("twice"), /a wrap of "twice" called next\(\) twice/);
});

test("items that a wrap supplies in place of the stream go through the output schema", async () => {
  // deno-lint-ignore no-explicit-any
  const replay = a.endpoint.wrap((): any => oneAndTwo()).output(z.number().transform(String));
  const router = routerOf(replay.stream("x", [], () => assert.fail()));
  assert.deepEqual(await collect(await router.stream("x")), ["1", "2"]);
});

test("a signal that a wrap adds ends the stream, and still aborts when the caller stops reading", async () => {
  const controller = new AbortController();
  const signals: AbortSignal[] = [];
  const builder = a.endpoint.wrap((_, next) => next({ signal: controller.signal }));
  const router = routerOf(
    builder.stream("x", [], ({ signal }) => (signals.push(signal), oneAndTwo())),
  );
  await (await router.stream("x")).return();
  const second = await router.stream("x");
  assert.deepEqual(signals.map(({ aborted }) => aborted), [true, false]);
  controller.abort(new Error("Deadline"));
  await assert.rejects(second.next(), /Deadline/);
});

test("whatever an inner wrap does wrong on a stream, the outer one rolls back after the generator stops", async () => {
  const log: string[] = [];
  const other = () => JSON.parse("1");
  const outer = a.endpoint.wrap(transaction(log));
  async function* failing({ signal }: { signal: AbortSignal }) {
    try {
      yield 1;
      await Promise.race([abortOf(signal), pause(100)]);
      await pause(10);
      throw new Error("Crash");
    } finally {
      log.push("closed");
    }
  }
  async function* invalid() {
    log.push("closed");
    yield "one";
  }
  const builders = [
    outer.wrap((_, next) => next().catch(other)),
    outer.wrap((_, next) => Promise.race([next(), pause(20).then(other)])),
    outer.wrap((_, next) => Promise.race([next(), pause(20).then(() => fail(504, "Slow"))])),
    outer.wrap(() => invalid() as ReturnType<typeof other>),
  ];
  for (const builder of builders) {
    const router = routerOf((builder as typeof outer).output(z.number()).stream("x", [], failing));
    await assert.rejects(collect(await router.stream("x")));
    assert.deepEqual(log.splice(0), ["begin", "closed", "rollback"]);
  }
});

test("a stream's wrap rolls back when middleware fails after the stream has opened", async (t) => {
  const log: string[] = [];
  const router = a.router({
    name: "r",
    routes: [a.endpoint.wrap(transaction(log)).stream("x", [], oneAndTwo)],
    middleware: [async (_, next) => {
      await next();
      throw new Error("The audit log is down");
    }],
  });
  const baseURL = await host(t, serve({ prefix: "", routers: [router], onError() {} }));
  const client = api({ context: { baseURL } }).router({
    name: "r",
    routes: remote<typeof router>(),
  });
  await assert.rejects(client.stream("x"), { status: 500 });
  await until(() => log.includes("rollback"));
});
