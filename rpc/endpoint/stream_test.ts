// A direct stream and a remote one, side by side. tests/hosts has what depends on the host.
import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { PassThrough } from "node:stream";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import fc from "fast-check";
import superjson from "superjson";
import { z } from "zod";
import { api, type ItemStream } from "@hulla/api";
import { infiniteQuery, query } from "@hulla/api-query";
import { isNetworkError, withRequest } from "@hulla/api-request";
import { CallError, fail, failed, remote, serve, served } from "@hulla/api-rpc";
import { swr } from "@hulla/api-swr";
import { type Err, err, type Ok, ok } from "@hulla/control";
import { safe } from "@hulla/control/adapter";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import { type Owner, until } from "#support/server.ts";
import { startShelf } from "#support/shelf.ts";
import { abortOf, collect, pause } from "#support/streams.ts";
import { onServer as a, post, users } from "#support/users.ts";

const log: string[] = [];
const signedIn = a.endpoint.use((ctx) => ctx.user ? { user: ctx.user } : fail(401, "Sign in"));
const ODD = [null, undefined, "", 0, {}, "data: x\n\n", { v: 1, done: true }, {
  v: 1,
  error: { message: "x" },
}, "[DONE]"];

async function* counting(to: number) {
  for (let n = 1; n <= to; n++) yield n;
}

const chat = a.router({
  name: "chat",
  routes: [
    a.endpoint("plain", [], () => 1),
    a.endpoint.stream("echo", z.array(z.unknown()), async function* (items) {
      yield* items;
    }),
    a.endpoint.stream("odd", [], async function* () {
      yield* ODD;
    }),
    a.endpoint.stream("results", [], async function* () {
      yield ok(new Date(0));
      yield err("no", "late");
    }),
    signedIn.stream("mine", [z.number(), z.string()], async (to, _text, ctx) => {
      expectTypeOf(ctx.signal).toEqualTypeOf<AbortSignal>();
      return await Promise.resolve(to) < 0 ? fail(422, "Negative", { to }) : counting(to);
    }),
    a.endpoint.stream("ending", z.enum(["fail", "throw", "crash"]), async function* (how) {
      yield* [1, 2];
      if (how === "throw") throw new CallError(409, "Thrown");
      if (how === "crash") throw new Error("hush");
      return fail(409, "Returned", { at: new Date(0) });
    }),
    a.endpoint.stream("waiting", [], async function* ({ signal }) {
      signal.addEventListener("abort", () => log.push("aborted"));
      try {
        yield 1;
        await abortOf(signal);
      } finally {
        log.push("closed");
      }
    }),
  ],
  adapters: { served, failed, safe },
});

async function both(t: Owner, serializer?: typeof superjson) {
  const errors: unknown[] = [];
  const context = ({ headers }: Request) => ({ user: headers.get("x-user") });
  const handler = serve({
    prefix: "",
    routers: [chat],
    context,
    serializer,
    onError: (error) => errors.push(error),
  });
  const routes = serializer ? remote<typeof chat>({ serializer }) as never : remote<typeof chat>();
  const overHTTP = api({ context: { baseURL: await host(t, handler) } })
    .router({ name: "chat", routes, adapters: { failed, safe, query, infiniteQuery, swr } });
  return { overHTTP, errors, each: [chat, overHTTP as unknown as typeof chat] };
}

test("direct and remote streams agree on items that are empty, or look like the framing", async (t) => {
  for (const serializer of [undefined, superjson]) {
    for (const router of (await both(t, serializer)).each) {
      assert.deepEqual(await collect(await router.stream("odd")), ODD);
      assert.deepEqual(await collect(await router.stream("echo", [])), []);
    }
  }
});

test("any items, split into any chunks, arrive as they were sent", async () => {
  const serializer = {
    stringify: (value: unknown) => JSON.stringify(value, null, 1),
    parse: JSON.parse,
  };
  const handler = serve({ prefix: "", routers: [chat], serializer });
  const json = fc.jsonValue({ stringUnit: "binary", maxDepth: 2 }).map((value) =>
    JSON.parse(JSON.stringify(value))
  );
  const property = fc.asyncProperty(
    fc.array(json),
    fc.integer({ min: 1, max: 40 }),
    async (items, size) => {
      const chopping = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, controller) {
          for (let at = 0; at < chunk.length; at += size) {
            controller.enqueue(chunk.slice(at, at + size));
          }
        },
      });
      const fetch = async (url: string, init: RequestInit) => {
        const { body, headers } = await handler(new Request(url, init));
        return new Response(body!.pipeThrough(chopping), { headers });
      };
      const client = api({ context: { baseURL: "http://localhost", requestInit: { fetch } } })
        .router({ name: "chat", routes: remote<typeof chat>({ serializer }) });
      assert.deepEqual(await collect(await client.stream("echo", items)), items);
    },
  );
  await fc.assert(property, { seed: 22, numRuns: 100 });
});

test("items are typed as results are, Results included", async (t) => {
  const { overHTTP } = await both(t);
  const [direct, arrived] = [await chat.stream("results"), await overHTTP.stream("results")];
  expectTypeOf(direct).toEqualTypeOf<ItemStream<Ok<Date, "ok"> | Err<"no", "late">>>();
  expectTypeOf(arrived).toEqualTypeOf<ItemStream<Ok<string, "ok"> | Err<"no", "late">>>();
  assert.deepEqual(await collect(direct), [ok(new Date(0)), err("no", "late")]);
  assert.deepEqual(await collect(arrived), [ok(new Date(0).toJSON()), err("no", "late")]);
});

test("an early failure rejects the opening of a stream, where safe and failed see it", async (t) => {
  const { overHTTP, each } = await both(t);
  for (const router of each) {
    const rejected = await router.safe.stream("mine", 1, "");
    assert.ok(rejected.isErr() && router.failed.stream("mine", rejected.error, 401));
    await assert.rejects(router.stream("echo", 1 as never), { name: "ValidationError" });
  }
  // A default Accept does not get in a stream's way.
  const asAda = withRequest(overHTTP, { headers: { "x-user": "ada", accept: "application/json" } });
  expectTypeOf(await collect(await asAda.stream("mine", 2, ""))).toEqualTypeOf<number[]>();
  const error = await failureOf(asAda.stream("mine", -1, ""));
  assert.ok(overHTTP.failed.stream("mine", error, 422));
  assert.deepEqual(error.data satisfies { to: number }, { to: -1 });
});

test("direct and remote streams agree on a failure at the end, which comes after every item", async (t) => {
  const { overHTTP, each, errors } = await both(t);
  const outcomeOf = async (router: typeof chat, how: "fail" | "throw" | "crash") => {
    const stream = await router.stream("ending", how);
    await pause(20);
    assert.deepEqual([(await stream.next()).value, (await stream.next()).value], [1, 2]);
    return await failureOf(stream.next());
  };
  for (const router of each) {
    const [returned, thrown] = [await outcomeOf(router, "fail"), await outcomeOf(router, "throw")];
    assert.ok(returned instanceof CallError && thrown instanceof CallError);
    assert.deepEqual(
      [returned, thrown].map((
        error,
      ) => [error.status, error.message, router.failed.stream("ending", error, 409)]),
      [[409, "Returned", true], [409, "Thrown", false]],
    );
  }
  const returned = await outcomeOf(each[1]!, "fail");
  assert.ok(overHTTP.failed.stream("ending", returned, 409));
  expectTypeOf(returned.data).toEqualTypeOf<{ at: string }>();

  assert.equal((await outcomeOf(chat, "crash")).message, "hush");
  const masked = await outcomeOf(each[1]!, "crash");
  assert.match(`${masked}`, /^HTTPError: .*status 500: Internal server error$/);
  assert.deepEqual([isNetworkError(masked), errors.map(String)], [false, ["Error: hush"]]);
});

test("direct and remote streams agree on clean-up: the signal aborts, and then the generator is closed", async (t) => {
  const { each, errors } = await both(t);
  for (const router of each) {
    for (const leave of ["break", "return while waiting", "abort while waiting"]) {
      log.length = 0;
      const controller = new AbortController();
      const stream = await router.with({ signal: controller.signal }).stream("waiting");
      await stream.next();
      const waiting = leave === "break"
        ? undefined
        : stream.next().then(({ done }) => done, ({ name }) => name);
      if (leave.startsWith("abort")) controller.abort();
      else await stream.return();
      assert.equal(await waiting ?? true, leave.startsWith("abort") ? "AbortError" : true);
      await until(() => log.length === 2);
      assert.deepEqual([log, getEventListeners(controller.signal, "abort")], [
        ["aborted", "closed"],
        [],
      ]);
    }
    await assert.rejects(router.with({ signal: AbortSignal.abort() }).stream("waiting"), {
      name: "AbortError",
    });
  }
  assert.deepEqual(errors, []);
});

test("calling a stream with call(), or the reverse, is a clear error, and an old client gets a 406", async (t) => {
  const { overHTTP } = await both(t);
  // @ts-expect-error: it is a stream
  await assert.rejects(overHTTP.call("odd"), { status: 406, message: /call it with stream\(\)/ });
  // @ts-expect-error: it is no stream
  await assert.rejects(overHTTP.stream("plain"), /does not give a stream/);
  const twice = [a.endpoint("x", [], () => 1), a.endpoint.stream("x", [], () => counting(1))];
  const routers = [a.router({ name: "r", routes: twice, adapters: { served } })];
  assert.throws(() => serve({ prefix: "", routers }), /"x" serves two methods/);
});

test("a stream function must return an async iterable, and its generator return nothing or a failure", async () => {
  // @ts-expect-error: a loop would drop it
  a.endpoint.stream("x", [], async function* () {
    yield 1;
    return "total";
  });
  // @ts-expect-error: not async
  const listed = a.endpoint.stream("x", [], () => [1]);
  await assert.rejects(
    a.router({ name: "r", routes: [listed] }).stream("x"),
    /did not give an async iterable/,
  );
  const passedOn = a.endpoint.stream("x", [], () => chat.stream("echo", [1]));
  const typed = a.endpoint.stream("y", [], (): AsyncIterable<number> => counting(1));
  const router = a.router({ name: "r", routes: [passedOn, typed] });
  expectTypeOf(await router.stream("y")).toEqualTypeOf<ItemStream<number>>();
  assert.deepEqual(await collect(await router.stream("x")), [1]);
});

test("adapters that cache a value reject a stream endpoint at compile time, but not a custom method named stream", async (t) => {
  const { overHTTP } = await both(t);
  // @ts-expect-error: it would cache an iterator
  overHTTP.query.stream("odd");
  // @ts-expect-error: the same
  overHTTP.swr.stream("odd");
  // @ts-expect-error: the same
  overHTTP.infiniteQuery.stream("odd", () => [], 0);
  const routes = [{ route: "x", method: "stream", fn: () => 7 } as const];
  assert.equal(
    api().router({ name: "r", routes, adapters: { query } }).query.stream("x").queryFn(),
    7,
  );
});

test("an adapter named stream keeps its name on a remote router", () => {
  const client = api().router({
    name: "users",
    routes: remote<typeof users>(),
    adapters: { stream: () => () => "own" },
  });
  assert.deepEqual([client.stream(), client.methods], ["own", ["call", "get"]]);
});

test("a stream that middleware has wrapped in a generator is closed too, while it waits", async (t) => {
  async function* doubled(items: AsyncIterable<number>) {
    for await (const item of items) yield item * 2;
  }
  const router = a.router({
    name: "chat",
    routes: [chat.served().find("stream", "waiting").call],
    middleware: [async (_, next) => doubled(await next() as AsyncIterable<number>)],
    adapters: { served },
  });
  const baseURL = await host(t, serve({ prefix: "", routers: [router] }));
  const stream = await api({ context: { baseURL } }).router({
    name: "chat",
    routes: remote<typeof chat>(),
  }).stream("waiting");
  log.length = 0;
  assert.equal((await stream.next()).value, 2);
  await stream.return();
  await until(() => log.length === 2);
});

test("a web stream and a Node stream are closed while they are idle", async (t) => {
  let isCancelled = false;
  const piped = new PassThrough({ objectMode: true });
  piped.write(1);
  const web = new ReadableStream<number>({
    start: (controller) => controller.enqueue(1),
    cancel: () => void (isCancelled = true),
  });
  const routes = [
    a.endpoint.stream("web", [], () => web),
    a.endpoint.stream("node", [], () => piped),
  ];
  const router = a.router({ name: "r", routes, adapters: { served } });
  const baseURL = await host(t, serve({ prefix: "", routers: [router] }));
  const overHTTP = api({ context: { baseURL } }).router({
    name: "r",
    routes: remote<typeof router>(),
  });
  for (const name of ["web", "node"] as const) {
    const stream = await overHTTP.stream(name);
    assert.equal((await stream.next()).value, 1);
    await stream.return();
  }
  await until(() => isCancelled && piped.destroyed);
});

test("a busy generator with a fast reader does not block the event loop", async () => {
  let hasRun = false;
  const busy = a.endpoint.stream("busy", [], async function* () {
    const timer = setTimeout(() => hasRun = true);
    for (let n = 0; n < 2e6 && !hasRun; n++) yield n;
    clearTimeout(timer);
  });
  const handler = serve({
    prefix: "",
    routers: [a.router({ name: "r", routes: [busy], adapters: { served } })],
  });
  const reader = (await handler(new Request("http://localhost/r/busy", post("{}")))).body!
    .getReader();
  while (!(await reader.read()).done);
  assert.equal(hasRun, true);
});

async function* slowly() {
  await pause(700);
  yield "late";
}

async function connectToFeed(t: Owner) {
  const other = await startShelf(t);
  const unsendable: Record<string, () => unknown> = {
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
      a.endpoint.stream("forbidden", [], () => fail(403, "No")),
      a.endpoint.stream("faulty", z.string(), async function* (kind) {
        yield 1;
        yield await unsendable[kind]!();
      }),
    ],
    adapters: { served },
  });
  const reported: string[] = [];
  const onError = (error: unknown) => reported.push((error as Error).name);
  const baseURL = await host(t, serve({ prefix: "", routers: [feed], onError }));
  const config = { name: "feed", routes: remote<typeof feed>() } as const;
  const b = api({ context: { baseURL } });
  return { b, config, overHTTP: b.router(config), reported };
}

test("a remote stream's timeout covers opening it, not reading it", async (t) => {
  const timed = withRequest((await connectToFeed(t)).overHTTP, { timeout: 600 });
  await assert.rejects(timed.stream("shut"), { name: "TimeoutError" });
  assert.deepEqual(await collect(await timed.stream("slow")), ["late"]);
});

test("client middleware sees the status of a stream that fails to open", async (t) => {
  const { b, config } = await connectToFeed(t);
  const overHTTP = b.router({
    ...config,
    middleware: [(_, next) => (next() as Promise<unknown>).catch(({ status }) => status)],
  });
  assert.equal(await overHTTP.stream("forbidden"), 403);
});

test("an item that would be a 500 as a result ends the stream with a 500, and is reported to onError", async (t) => {
  const { overHTTP, reported } = await connectToFeed(t);
  for (const kind of ["lost", "inErr", "anotherServers", "deeper"]) {
    const stream = await overHTTP.stream("faulty", kind);
    assert.equal((await stream.next()).value, 1);
    await assert.rejects(stream.next(), /^HTTPError: .*status 500: Internal server error$/, kind);
  }
  assert.deepEqual(reported, ["TypeError", "TypeError", "CallError", "ValidationError"]);
});
