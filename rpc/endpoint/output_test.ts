import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { scope, type } from "arktype";
import { expectTypeOf } from "expect-type";
import * as v from "valibot";
import { z } from "zod";
import { api, type InferArgs, type ItemStream, ValidationError } from "@hulla/api";
import { fail, failed, remote, serverApi } from "@hulla/api-rpc";
import { routerOf } from "#support/router_of.ts";
import { failureOf } from "#support/send.ts";
import { until } from "#support/server.ts";
import { collect } from "#support/streams.ts";
import { onServer } from "#support/users.ts";
import { waysToCall } from "#support/ways_to_call.ts";

const a = serverApi();
const User = z.object({ name: z.string() });

const passwordHash = "hush";
const ROW = {
  name: "Ada",
  passwordHash,
  org: { id: 1, passwordHash },
  keys: [{ label: "ci", passwordHash }],
};
const STRIPPED = { name: "Ada", org: { id: 1 }, keys: [{ label: "ci" }] };
const SCHEMAS = {
  zod: z.object({
    name: z.string(),
    org: z.object({ id: z.number() }).nullable(),
    keys: z.array(z.object({ label: z.string() })),
  }),
  valibot: v.object({
    name: v.string(),
    org: v.nullable(v.object({ id: v.number() })),
    keys: v.array(v.object({ label: v.string() })),
  }),
  arktype: type({
    name: "string",
    org: type({ id: "number" }).or("null"),
    keys: type({ label: "string" }).array(),
  }),
};
const INVALID = [{ ...ROW, name: ROW }, { ...ROW, org: [ROW] }, { ...ROW, keys: ROW }, [ROW]];

for (const [library, schema] of Object.entries(SCHEMAS)) {
  const builder = a.endpoint.output(schema as typeof SCHEMAS.zod);

  test(`${library} strips undeclared keys at any depth, in every way of calling`, async (t) => {
    const row = structuredClone(ROW);
    const { ways, bodies } = await waysToCall(t, a, builder, z.string(), () => row);
    for (const [name, { call }] of ways) assert.deepEqual(await call(""), STRIPPED, name);
    assert.deepEqual(row, ROW, "the function's own object is unchanged");
    assert.ok(bodies.some((body) => body.includes('"answers"')), "a batch was sent");
    assert.doesNotMatch(bodies.join(), /hush|passwordHash/);
  });

  test(`a result that ${library} rejects is a 500, and its error has no stripped key`, async (t) => {
    const { ways, errors, bodies } = await waysToCall(t, a, builder, z.int(), (n) => INVALID[n]);
    for (const [name, { call }] of ways) {
      for (const index of INVALID.keys()) {
        const error = await failureOf(call(index));
        if (name.startsWith("direct")) errors.push(error);
        else assert.match(error.message, /status 500: Internal server error$/, name);
      }
    }
    assert.equal(errors.length, ways.length * INVALID.length);
    for (const error of errors) {
      assert.ok(error instanceof ValidationError && error.side === "output");
    }
    assert.doesNotMatch(inspect([errors, bodies], { depth: null }), /hush|passwordHash/);
  });
}

test("arktype strips a recursive schema, and a schema that is loose on purpose keeps its keys", async () => {
  const { node } = scope({ node: { name: "string", "parent?": "node" } }).export();
  const router = routerOf(
    a.endpoint.output(node)("tree", [], () => ({ name: "a", parent: { name: "b", passwordHash } })),
    a.endpoint.output(User.loose())("zod", [], () => ({ name: "a", more: 1 })),
    a.endpoint.output(type({ "[string]": "unknown" }))("arktype", [], () => ({ more: 1 })),
  );
  assert.deepEqual(await router.call("tree"), { name: "a", parent: { name: "b" } });
  assert.deepEqual(await router.call("zod"), { name: "a", more: 1 });
  assert.deepEqual(await router.call("arktype"), { more: 1 });
});

test("an object that arktype prints in its message is removed, as arktype 2 does by default", async () => {
  const Printing = type({ name: "string" }).narrow((data, ctx) =>
    ctx.reject({ message: `must be active (was ${JSON.stringify(data)})` })
  );
  const router = routerOf(a.endpoint.output(Printing)("me", [], () => ROW));
  await assert.rejects(router.call("me"), { message: "Cannot accept the output: must be active" });
});

test("a returned failure passes the output schema, in every way of calling", async (t) => {
  const builder = a.endpoint.output(User);
  const { ways } = await waysToCall(t, a, builder, z.string(), (id) => fail(404, "None", { id }));
  for (const [name, way] of ways) {
    const error = await failureOf(way.call("7"));
    assert.ok(way.failed(error, 404), name);
    assert.deepEqual(Reflect.get(error, "data"), { id: "7" });
  }
});

test("the function returns the schema's input type, and callers get its output type", async () => {
  const Event = z.object({
    at: z.date().transform((date) => date.getTime()),
    kind: z.enum(["paid", "sent"]).default("sent"),
  });
  const events = a.endpoint.output(Event);
  const router = routerOf(
    events("one", z.string().transform(Number), async (time, ctx) => {
      expectTypeOf(ctx.method).toEqualTypeOf<"call">();
      return await Promise.resolve(time) ? { at: new Date(time), extra: 1 } : fail(404, "No", time);
    }),
    events.get("two", [z.number(), z.string().optional()], (time, note, ctx) => {
      expectTypeOf([time, note, ctx.method] as const).toEqualTypeOf<
        readonly [number, string | undefined, "get"]
      >();
      return time
        ? Promise.resolve({ at: new Date(time), kind: "paid" as const })
        : fail(410, "Gone");
    }, { cache: "max-age=5" }),
    events.stream("all", [], async function* ({ signal }) {
      expectTypeOf(signal).toEqualTypeOf<AbortSignal>();
      yield { at: new Date(1), kind: "paid" };
      if (signal.aborted) return fail(409, "Late");
    }),
    events("literal", [], async () => ({ at: await new Date(0), kind: "paid" })),
    a.endpoint.output(z.unknown())("any", z.boolean(), (isOk) => isOk ? 1 : fail(403, "No")),
    a.endpoint.output(z.file())("file", [], () => new File([], "a"), { files: true }),
    onServer.endpoint.output(User)("old", [], (ctx) => ({ name: `${ctx.user}` })),
  );
  type Output = { at: number; kind: "paid" | "sent" };
  expectTypeOf<InferArgs<typeof router, "call", "one">>().toEqualTypeOf<[input: string]>();
  expectTypeOf(await router.call("one", "5")).toEqualTypeOf<Output>();
  expectTypeOf(await router.get("two", 5)).toEqualTypeOf<Output>();
  expectTypeOf(await router.stream("all")).toEqualTypeOf<ItemStream<Output>>();
  assert.deepEqual(await router.call("one", "5"), { at: 5, kind: "sent" });
  assert.deepEqual(await collect(await router.stream("all")), [{ at: 1, kind: "paid" }]);

  const error = await failureOf(router.call("one", "0"));
  assert.ok(router.failed.call("one", error, 404));
  expectTypeOf(error.data).toEqualTypeOf<number>();
  assert.ok(router.failed.get("two", await failureOf(router.get("two", 0)), 410));
  assert.ok(router.failed.call("any", await failureOf(router.call("any", false)), 403));
  assert.equal(router.failed.stream("all", error, 409), false);
  // @ts-expect-error: not one of its statuses
  router.failed.call("one", error, 410);

  const client = api().router({ name: "r", routes: remote<typeof router>(), adapters: { failed } });
  expectTypeOf(() => client.call("one", "5")).returns.toEqualTypeOf<Promise<Output>>();
  expectTypeOf(() => client.call("file")).returns.toEqualTypeOf<Promise<File>>();
  assert.equal(client.failed.call("any", null, 403), false);

  // @ts-expect-error: the output type, where the input type is due
  events("wrong", [], () => ({ at: 5 }));
  // @ts-expect-error: may be missing
  events("missing", [], () => Promise.resolve(undefined as { at: Date } | undefined));
  // @ts-expect-error: a wrong item
  events.stream("wrong", [], async function* () {
    yield 1;
  });
  // @ts-expect-error: it is the last step
  assert.equal(events.use, undefined);
});

test("a rejected item closes the generator, and ends the stream with its error", async () => {
  let isClosed = false;
  const router = routerOf(
    a.endpoint.output(User).stream("all", z.unknown(), async function* (bad) {
      try {
        yield* [ROW, bad as typeof ROW, ROW];
      } finally {
        isClosed = true;
      }
    }),
  );
  for (const [bad, expected] of [[1, { side: "output" }], [fail(403, "No"), { status: 403 }]]) {
    isClosed = false;
    const stream = await router.stream("all", bad);
    assert.deepEqual((await stream.next()).value, { name: "Ada" });
    await assert.rejects(stream.next(), expected as object);
    assert.deepEqual([isClosed, (await stream.next()).done], [true, true]);
  }
});

test("with an output schema, a stream can still fail to open, and an idle one is cancelled", async () => {
  let isCancelled = false;
  const users = a.endpoint.output(User);
  const router = routerOf(
    users.stream("forbidden", [], () => fail(403, "No")),
    users.stream(
      "idle",
      [],
      () => new ReadableStream<typeof ROW>({ cancel: () => void (isCancelled = true) }),
    ),
  );
  assert.ok(router.failed.stream("forbidden", await failureOf(router.stream("forbidden")), 403));
  const idle = await router.stream("idle");
  const waiting = idle.next();
  await idle.return();
  assert.equal((await waiting).done, true);
  await until(() => isCancelled);
});

test("the resolver interceptor gets the stripped result, and what it substitutes is not checked", async () => {
  const router = a.router({
    name: "r",
    routes: [a.endpoint.output(User)("me", [], () => ROW)],
    interceptors: { resolver: async (result) => ({ ...await result, added: 1 }) },
  });
  assert.deepEqual(await router.call("me"), { name: "Ada", added: 1 });
});

test("output throws for what is not a Standard Schema", () => {
  assert.throws(() => a.endpoint.output({} as never), /not a Standard Schema/);
});
