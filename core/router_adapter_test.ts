import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, method, type RouterAdapter } from "@hulla/api";
import { queryKey } from "@hulla/api/adapter";

const a = api({ context: { user: "nobody" } });
const double = a.procedure("double", (n: number) => n * 2);
const who = a.procedure("who", () => null, (_, ctx): string => ctx.user);
const routes = [double, who, method("get", double)] as const;

test("an adapter runs when the router is created and on each with, never per call", () => {
  let runs = 0;
  const router = a.router({
    name: "r",
    routes,
    adapters: { me: (adapter) => (runs++, () => adapter.call("who")) },
  });
  expectTypeOf(router.me).toEqualTypeOf<() => string>();
  assert.deepEqual([router.me(), router.me(), runs], ["nobody", "nobody", 1]);
  assert.deepEqual([router.with({ user: "ada" }).me(), runs], ["ada", 2]);
});

test("an adapter receives the router's members, plus mappedRouter, find and invoke", () => {
  const router = a.router({
    name: "r",
    routes,
    interceptors: { fn: (n) => n && n + 1 },
    middleware: [(ctx, next) => next({ user: ctx.user.toUpperCase() })],
    adapters: { inside: (adapter) => () => adapter },
  });
  const adapter = router.inside();
  assert.deepEqual([adapter.routerName, adapter.methods], ["r", ["call", "get"]]);
  assert.equal(adapter.mappedRouter.call.double, double);
  assert.deepEqual(adapter.find("call", "who"), { route: "who", call: who });
  expectTypeOf(adapter.find("call", "double").call).toEqualTypeOf<typeof double>();
  expectTypeOf(adapter.invoke("get", "double", [2])).toEqualTypeOf<number>();
  assert.equal(adapter.invoke("get", "double", [2]), 5);
  assert.equal(adapter.invoke("call", "who", [], { user: "ada" }), "ADA");
  assert.throws(() => adapter.find("get", "who"), /"who" on router "r": no such "get" route/);
  // @ts-expect-error: the wrong argument
  adapter.invoke("call", "double", ["2"]);
});

test("a getter in invoke's extra context is not evaluated until it is read", () => {
  let reads = 0;
  const extra = {
    get user() {
      return `reader ${++reads}`;
    },
  };
  const router = a.router({
    name: "r",
    routes,
    interceptors: { args: (args) => args },
    middleware: [(_, next) => next({ signal: null })],
    adapters: { inside: (adapter) => () => adapter },
  });
  router.inside().invoke("call", "double", [1], extra);
  assert.equal(reads, 0);
  assert.equal(router.inside().invoke("call", "who", [], extra), "reader 1");
});

test("an adapter typed with the bare RouterAdapter accepts any router", () => {
  const dynamic = (adapter: RouterAdapter) => ({
    names: () => adapter.routeNames,
    run: (name: string, ...args: unknown[]) => adapter.invoke("call", name, args),
  });
  const router = a.router({ name: "r", routes, adapters: { dynamic } });
  expectTypeOf(router.dynamic.run("double", 2)).toEqualTypeOf<unknown>();
  assert.equal(router.dynamic.run("double", 2), 4);
  assert.deepEqual(router.dynamic.names(), ["double", "who"]);
});

test("an adapter that returns a constant or a promise is a type error, but works at run time", async () => {
  const config = { name: "r", routes };
  const routers: object[] = [
    // @ts-expect-error: computed once
    a.router({ ...config, adapters: { it: (adapter) => adapter.call("double", 2) } }),
    // @ts-expect-error: computed once
    a.router({ ...config, adapters: { it: () => Promise.resolve(1) } }),
    // @ts-expect-error: contains a constant
    a.router({ ...config, adapters: { it: () => ({ run: String, size: 1 }) } }),
    // @ts-expect-error: computed once
    a.router({ ...config, adapters: { queryKey, it: (adapter) => adapter.methods } }),
  ];
  const values = await Promise.all(routers.map((router) => Reflect.get(router, "it")));
  assert.deepEqual(values, [4, 1, { run: String, size: 1 }, ["call", "get"]]);
});

test("an adapter cannot shadow a router member", () => {
  const value = () => () => 1;
  // @ts-expect-error: the name is reserved
  assert.throws(() => a.router({ name: "r", routes, adapters: { call: value } }), /"call".*taken/);
  // @ts-expect-error: the name is reserved
  assert.throws(() => a.router({ name: "r", routes, adapters: { with: value } }), /"with".*taken/);
  // @ts-expect-error: the name is reserved
  assert.throws(() => a.router({ name: "r", routes, adapters: { then: value } }), /"then".*taken/);
});

test("generic, plain and inline adapters can be mixed, inline or from a shared object", () => {
  const plain = (adapter: RouterAdapter) => () => adapter.routerName;
  const shared = { queryKey, plain };
  const one = a.router({ name: "one", routes, adapters: shared });
  const two = a.router({
    name: "two",
    routes,
    adapters: { queryKey, plain, me: (it) => () => it.call("who") },
  });
  const three = a.router({ name: "three", routes, adapters: { ...shared, again: queryKey } });
  const ids = [
    one.queryKey("who")[0],
    two.queryKey.get("double")[0],
    three.queryKey("who")[0],
    three.again("who")[0],
  ] as const;
  expectTypeOf(ids).toEqualTypeOf<
    readonly ["call/one/who", "get/two/double", "call/three/who", "call/three/who"]
  >();
  assert.deepEqual([...ids, one.plain(), two.me()], [
    "call/one/who",
    "get/two/double",
    "call/three/who",
    "call/three/who",
    "one",
    "nobody",
  ]);
});

test("suppressing the type error on a constant adapter keeps every adapter's type", () => {
  const router = a.router({
    name: "r",
    routes,
    adapters: {
      queryKey,
      // @ts-expect-error: computed once
      size: (adapter: RouterAdapter) => adapter.routeNames.length,
    },
  });
  expectTypeOf(router.size).toEqualTypeOf<number>();
  expectTypeOf(router.queryKey("double", 2)[0]).toEqualTypeOf<"call/r/double">();
  expectTypeOf(router.call("double", 2)).toEqualTypeOf<number>();

  const inline = a.router({
    name: "r",
    routes,
    // @ts-expect-error: computed once
    adapters: { queryKey, four: (it) => it.call("double", 2) },
  });
  expectTypeOf(inline.queryKey("double", 2)[0]).toEqualTypeOf<"call/r/double">();
  assert.deepEqual([router.size, inline.four], [2, 4]);
});
