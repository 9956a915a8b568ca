import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type Args, type Call, type Context, type Fn, type Obj } from "@hulla/api";
import { method, type Resolver } from "@hulla/api";

function custom<CTX extends Obj>(_context: CTX) {
  return <const N extends string, A extends Args, R, R2 = R>(
    route: N,
    fn: Fn<A, R>,
    resolver?: Resolver<CTX & Context<N, "custom", A>, R, R2>,
  ): Call<N, "custom", CTX & Context<N, "custom", A>, A, R, R2> => ({
    route,
    method: "custom",
    fn,
    resolver,
  });
}

test("methods receives the context, and can return any members", () => {
  const a = api({
    context: { site: "shop" },
    methods: (ctx) => ({ shout: () => ctx.site.toUpperCase(), site: ctx.site }),
  });
  assert.deepEqual(Object.keys(a).sort(), ["procedure", "router", "shout", "site"]);
  expectTypeOf(a.site).toEqualTypeOf<"shop">();
  assert.equal(a.shout(), "SHOP");
});

test("a generic custom method creates exactly typed routes", () => {
  const a = api({ context: { site: "shop" }, methods: (ctx) => ({ custom: custom(ctx) }) });
  const router = a.router({
    name: "r",
    routes: [
      a.custom("plain", (n: number) => n * 2),
      a.custom("resolved", (n: number) => n, (n, ctx) => `${ctx.site} ${ctx.type} ${n}`),
    ],
  });
  expectTypeOf(router.custom("plain", 2)).toEqualTypeOf<number>();
  expectTypeOf(router.custom("resolved", 2)).toEqualTypeOf<string>();
  assert.equal(router.custom("plain", 2), 4);
  assert.equal(router.custom("resolved", 2), "shop custom 2");
});

test("a custom method can be built on procedure", () => {
  const base = api();
  const job = <N extends string, A extends Args, R>(name: N, fn: Fn<A, R>) =>
    method("job", base.procedure(name, fn, (result) => ({ result })));
  const router = base.router({ name: "r", routes: [job("double", (n: number) => n * 2)] });
  expectTypeOf(router.job("double", 2)).toEqualTypeOf<{ result: number }>();
  assert.deepEqual(router.job("double", 2), { result: 4 });
  // @ts-expect-error: the wrong argument
  router.job("double", "2");
});

test("methods cannot replace procedure or router", () => {
  // @ts-expect-error: the name is reserved
  assert.throws(() => api({ methods: () => ({ procedure: 1 }) }), /"procedure"/);
  // @ts-expect-error: the name is reserved
  assert.throws(() => api({ methods: () => ({ router: () => {} }) }), /"router"/);
});

test("a context can be typed by an interface", () => {
  interface Session {
    user: { id: number } | null;
    clock: Date;
  }
  const context: Session = { user: null, clock: new Date(0) };
  const { procedure, router } = api({ context });
  const r = router({ name: "r", routes: [procedure("id", () => 0, (_, ctx) => ctx.user?.id)] });
  const id = r.with({ user: { id: 7 }, clock: new Date() }).call("id");
  expectTypeOf(id).toEqualTypeOf<number | undefined>();
  assert.equal(id, 7);
});

test("a context can be generic, or any record", () => {
  const make = <C extends { site: string }>(context: C) => api({ context });
  const a = make({ site: "shop", port: 1 });
  const router = a.router({
    name: "r",
    routes: [a.procedure("port", () => 0, (_, ctx) => ctx.port)],
  });
  expectTypeOf(router.call("port")).toEqualTypeOf<number>();
  assert.equal(router.call("port"), 1);
  assert.deepEqual(api({ context: { n: 1 } as Obj }).router({ name: "r", routes: [] }).context, {
    n: 1,
  });
});

test("a context can be a union", () => {
  type Visitor = { kind: "guest" } | { kind: "user"; id: string };
  const a = api({ context: { kind: "guest" } as Visitor });
  const who = a.procedure("who", () => {}, (_, ctx) => ctx.kind === "user" ? ctx.id : null);
  const router = a.router({ name: "r", routes: [who] });
  expectTypeOf(router.context).toEqualTypeOf<Visitor>();
  assert.deepEqual([router.call("who"), router.with({ kind: "user", id: "7" }).call("who")], [
    null,
    "7",
  ]);
  // @ts-expect-error: one member has a name that the router sets
  api({ context: { kind: "guest" } as Visitor | { route: string } });
});
