import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type Context, method } from "@hulla/api";

const a = api({
  context: { site: "shop", limits: { page: 10 }, role: "guest" as "guest" | "admin" },
});
const seen = a.procedure("seen", (_n: number) => null, (_, ctx) => ({ ...ctx }));
const router = a.router({ name: "r", routes: [seen, method("get", seen), method("run", seen)] });

test("a resolver receives the function's result unawaited, and its return value replaces it", async () => {
  const promise = Promise.resolve(1);
  const r = a.router({
    name: "r",
    routes: [
      a.procedure("sync", () => 1, (n) => `${n}!`),
      a.procedure("async", () => promise, (result) => {
        expectTypeOf(result).toEqualTypeOf<Promise<number>>();
        assert.equal(result, promise);
        return result.then((n) => [n]);
      }),
    ],
  });
  expectTypeOf(r.call("sync")).toEqualTypeOf<string>();
  assert.equal(r.call("sync"), "1!");
  const list = r.call("async");
  expectTypeOf(list).toEqualTypeOf<Promise<number[]>>();
  assert.deepEqual(await list, [1]);
});

test("spreading the context copies both the custom and the built-in values", () => {
  const ctx = router.call("seen", 4);
  assert.deepEqual(ctx, {
    site: "shop",
    limits: { page: 10 },
    role: "guest",
    route: "seen",
    method: "call",
    routerName: "r",
    args: [4],
    type: "procedure",
  });
  expectTypeOf(ctx.site).toEqualTypeOf<"shop">();
  expectTypeOf(ctx.route).toEqualTypeOf<"seen">();
  expectTypeOf(ctx.args).toEqualTypeOf<[number]>();
  expectTypeOf(ctx.type).toEqualTypeOf<"procedure">();
});

test("ctx.type depends on the route's method", () => {
  assert.deepEqual([router.get("seen", 1).type, router.run("seen", 1).type], ["request", "custom"]);
  expectTypeOf<Context<"x", "delete", []>["type"]>().toEqualTypeOf<"request">();
  expectTypeOf<Context<"x", "run", []>["type"]>().toEqualTypeOf<"custom">();
});

test("the context is read again on each call, and only by calls that need it", () => {
  let reads = 0;
  const context = {
    user: "ada",
    get reads() {
      return ++reads;
    },
  };
  const b = api({ context });
  const r = b.router({
    name: "r",
    routes: [
      b.procedure("plain", () => 0),
      b.procedure("who", () => 0, (_, ctx) => `${ctx.user} ${ctx.reads}`),
    ],
  });
  const derived = r.with({});
  r.call("plain");
  derived.call("plain");
  assert.equal(reads, 0);
  assert.equal(r.call("who"), "ada 1");
  context.user = "grace";
  assert.equal(r.call("who"), "grace 2");
  assert.equal(derived.call("who"), "grace 3");
  assert.equal(r.context, context);
  assert.equal(derived.context.user, "grace");
});

test("a context cannot have a key that the router sets", () => {
  // @ts-expect-error: reserved
  assert.throws(() => api({ context: { route: 1 } }), /"route"/);
  // @ts-expect-error: reserved
  assert.throws(() => api({ context: { method: 1 } }), /"method"/);
  // @ts-expect-error: reserved
  assert.throws(() => api({ context: { routerName: 1 } }), /"routerName"/);
  // @ts-expect-error: reserved
  assert.throws(() => api({ context: { args: 1, fine: 1 } }), /"args"/);
  // @ts-expect-error: reserved
  assert.throws(() => api({ context: { type: 1 } }), /"type"/);
  // @ts-expect-error: reserved
  assert.throws(() => router.with({ args: [] }), /"args"/);
});

test("a shared resolver can annotate none, part or all of the context", () => {
  type Ctx = { site: string };
  const b = api({ context: { site: "shop" } as Ctx });
  const none = (res: string) => res.length;
  const part = (res: string, ctx: { site: string; route: string }) => [res, ctx.site, ctx.route];
  const all = (
    res: string,
    ctx: Ctx & Context<"a" | "b", "call", readonly [string] | readonly [number], "theRouter">,
  ) => ({ res, first: ctx.args[0] });
  const r = b.router({
    name: "theRouter",
    routes: [
      b.procedure("a", (text: string) => text, all),
      b.procedure("b", (n: number) => `${n}`, all),
      b.procedure("c", () => "four", none),
      b.procedure("d", () => "x", part),
    ],
  });
  expectTypeOf(r.call("b", 1)).toEqualTypeOf<{ res: string; first: string | number }>();
  assert.deepEqual(r.call("b", 1), { res: "1", first: 1 });
  assert.equal(r.call("c"), 4);
  assert.deepEqual(r.call("d"), ["x", "shop", "d"]);
  // @ts-expect-error: the resolver does not widen the route's arguments
  r.call("a", 1);
  // @ts-expect-error: the resolver's context does not allow this route name
  b.procedure("e", (text: string) => text, all);
  // @ts-expect-error: the resolver expects a string
  b.procedure("f", () => 1, none);
  // @ts-expect-error: the context has no user
  b.procedure("g", () => "", (res: string, ctx: { user: string }) => res + ctx.user);
});

test("with shallowly merges values into the context, without changing the original router", () => {
  const { signal } = new AbortController();
  const admin = router.with({ role: "admin", site: "other" }).with({ limits: { page: 5 }, signal });
  expectTypeOf(admin).toEqualTypeOf<typeof router>();
  assert.deepEqual(admin.context, { site: "other", limits: { page: 5 }, role: "admin", signal });
  assert.equal(admin.call("seen", 1).role, "admin");
  assert.equal(admin.call("seen", 1).signal, signal);
  assert.equal(router.call("seen", 1).role, "guest");
  // @ts-expect-error: not part of the context
  router.with({ rol: "admin" });
  // @ts-expect-error: not one of the roles
  router.with({ role: "owner" });
  // @ts-expect-error: not a string
  router.with({ site: 1 });
});

test("with does not read the routes", () => {
  let visits = 0;
  const counted = new Proxy(seen, {
    get: (route, key) => (visits++, Reflect.get(route, key)),
  });
  const r = a.router({ name: "r", routes: [counted] });
  visits = 0;
  const derived = r.with({ site: "x" });
  assert.equal(visits, 0);
  assert.equal(derived.routeNames, r.routeNames);
});

test("concurrent calls never see each other's context", async () => {
  const r = a.router({
    name: "r",
    routes: [
      a.procedure(
        "site",
        (ms: number) => new Promise((done) => setTimeout(done, ms)),
        (waited, ctx) => waited.then(() => `${ctx.site} ${ctx.args[0]}`),
      ),
    ],
  });
  const calls = [9, 1, 5].map((ms) => r.with({ site: `s${ms}` }).call("site", ms));
  assert.deepEqual(await Promise.all(calls), ["s9 9", "s1 1", "s5 5"]);
});

test("a function with a default parameter takes an annotated resolver", () => {
  const length = (text: string, ctx: { args: readonly unknown[] }) => text.length + ctx.args.length;
  const r = a.router({ name: "r", routes: [a.procedure("pad", (n = 2) => "x".repeat(n), length)] });
  expectTypeOf(r.call("pad", 3)).toEqualTypeOf<number>();
  assert.deepEqual([r.call("pad"), r.call("pad", 3)], [2, 4]);
  // @ts-expect-error: the resolver expects a string
  a.procedure("sum", (n = 2) => n, length);
});
