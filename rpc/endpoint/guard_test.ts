import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { request } from "@hulla/api-request";
import { CallError, endpoint, fail, serve, served } from "@hulla/api-rpc";
import { err, ok, plain } from "@hulla/control";
import { onServer as a, post } from "#support/users.ts";

const NOES = [
  err("Sign in"),
  plain(err("Sign in")),
  { error: "neverthrow's", isErr: () => true },
  new Error("Sign in"),
  runInNewContext("new Error('Sign in')"),
  new Response(null, { status: 401 }),
  false,
  0,
  "",
  NaN,
  0n,
];

/** The status that an unauthenticated caller gets, whether the endpoint ran, and what was logged. */
async function attempt(guard: () => unknown, context?: () => unknown) {
  let hasRun = false;
  const secret = a.endpoint.use(guard as () => void)("secret", [], () => hasRun = true);
  const logged: string[] = [];
  const handler = serve({
    prefix: "",
    routers: [a.router({ name: "r", routes: [secret], adapters: { served } })],
    ...context && { context: context as () => void },
    onError: (error) => logged.push(`${error}`),
  });
  const { status } = await handler(new Request("http://localhost/r/secret", post("{}")));
  return { status, hasRun, logged: logged.join() };
}

test("a guard or a context that returns a falsy value, an Err, an Error or a Response fails closed", async () => {
  const outcomes = [attempt(() => null)];
  for (const no of NOES) {
    outcomes.push(
      attempt(() => no),
      attempt(() => Promise.resolve(no)),
      attempt(() => {}, () => no),
    );
  }
  for (const { status, hasRun, logged } of await Promise.all(outcomes)) {
    assert.deepEqual([status, hasRun], [500, false]);
    assert.match(logged, /to refuse, return fail\(status, message\)/);
  }
});

test("a guard or a context that returns a CallError rejects the call with it", async () => {
  for (const no of [fail(401, "Sign in"), new CallError(401, "Sign in")]) {
    const rejected = { status: 401, hasRun: false, logged: "" };
    assert.deepEqual([await attempt(() => no), await attempt(() => {}, () => no)], [
      rejected,
      rejected,
    ]);
  }
});

test("a guard allows the call with an object or undefined, and a context with null too", async () => {
  const passed = { status: 200, hasRun: true, logged: "" };
  for (const yes of [undefined, {}, ok(), { ok: false, name: "Ada", message: "Hello" }]) {
    assert.deepEqual(await attempt(() => yes, () => yes), passed);
  }
  assert.deepEqual(await attempt(() => {}, () => null), passed);
});

test("a guard with an invalid result is a type error, and rejects a direct call too", async () => {
  const invalidBuilders = [
    // @ts-expect-error: an Err
    a.endpoint.use((ctx) => ctx.user ? ok() : err("Sign in")),
    // @ts-expect-error: an Error
    a.endpoint.use((ctx) => Promise.resolve(ctx.user ? { id: 1 } : new Error("Sign in"))),
    // @ts-expect-error: a Response
    a.endpoint.use((ctx) => ctx.user ? undefined : new Response()),
    // @ts-expect-error: null, or an empty string
    a.endpoint.use((ctx) => ctx.user && { id: 1 }),
    // @ts-expect-error: false
    a.endpoint.use((ctx) => ctx.user !== null && { id: 1 }),
  ];
  for (const builder of invalidBuilders) {
    const router = a.router({
      name: "r",
      routes: [(builder as typeof a.endpoint)("x", [], () => 1)],
    });
    await assert.rejects(router.call("x"), /Cannot let the call in: a guard of "x" returned/);
  }
});

test("a context with an invalid result is a type error, even if it shares a key with the router's", () => {
  const b = api({ context: { headers: new Headers(), message: "" } });
  const config = {
    prefix: "",
    routers: [b.router({ name: "r", routes: [], adapters: { served } })],
  };
  // @ts-expect-error: a Response
  serve({ ...config, context: () => new Response() });
  // @ts-expect-error: an Error
  serve({ ...config, context: () => new Error("No") });
  // @ts-expect-error: an Err
  serve({ ...config, context: () => err("No") });
  // @ts-expect-error: false
  serve({ ...config, context: () => false });
  // @ts-expect-error: nothing of the context
  serve({ ...config, context: () => ({ mesage: "" }) });
  const handler = serve({
    ...config,
    context: ({ url }) => url ? { message: url } : fail(400, "No"),
  });
  expectTypeOf(handler).toEqualTypeOf<(request: Request) => Promise<Response>>();
});

test("a guard may return any other object, including a generic one", async () => {
  interface Session {
    name: string;
    message: string;
    error: null;
  }
  const session: Session = { name: "Ada", message: "Hello", error: null };
  const guardedBy = <Extra extends object>(guard: () => Extra) => a.endpoint.use(guard);
  const builder = guardedBy(() => session)
    .use(() => ({ stack: [1] }))
    .use((): Record<string, unknown> | void => {});
  const router = a.router({ name: "r", routes: [builder("x", [], (ctx) => ctx.name)] });
  assert.equal(await router.call("x"), "Ada");
});

test("a context that is a union stays a union after a guard", async () => {
  type Visitor = { kind: "guest" } | { kind: "user"; id: string };
  const b = api({
    context: { kind: "user", id: "7" } as Visitor,
    methods: (ctx) => ({ endpoint: endpoint(ctx), request: request(ctx) }),
  });
  const who = b.endpoint.use(() => ({ at: 1 }))(
    "who",
    [],
    (ctx) => ctx.kind === "user" ? ctx.id : ctx.at,
  );
  const result = await b.router({ name: "r", routes: [who] }).call("who");
  expectTypeOf(result).toEqualTypeOf<string | number>();
  assert.equal(result, "7");
});

test("a failure that is spread into another object fails closed, in a guard and in a result", async () => {
  const spread = () => ({ ...fail(401, "Sign in"), name: "Ada", status: "active" });
  const ofClass = () => ({ ...new CallError(401, "Sign in"), db: 1 });
  for (const no of [spread, ofClass]) {
    for (const { status, hasRun } of [await attempt(no), await attempt(() => {}, no)]) {
      assert.deepEqual([status, hasRun], [500, false]);
    }
  }
  const router = a.router({ name: "r", routes: [a.endpoint("x", [], spread)] });
  await assert.rejects(router.call("x"), /a failure was spread/);
});

test("a key that the router sets keeps its value and its type, whatever a guard returns", async () => {
  const guarded = a.endpoint.use((): { type: "guest" | "admin"; id: number } => ({
    type: "guest",
    id: 1,
  }));
  const route = guarded("x", [], ({ type, id }) => ({ type, id }));
  const seen = await a.router({ name: "r", routes: [route] }).call("x");
  expectTypeOf(seen).toEqualTypeOf<{ type: "procedure"; id: number }>();
  assert.deepEqual(seen, { type: "procedure", id: 1 });
});
