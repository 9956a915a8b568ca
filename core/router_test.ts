import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type InferArgs, type InferResult, method } from "@hulla/api";

const a = api();
const shop = a.router({
  name: "shop",
  routes: [
    a.procedure("total", (prices: number[], tax = 0) => prices.reduce((x, y) => x + y, tax)),
    a.procedure("name", () => Promise.resolve("Corner shop")),
    a.procedure("join", (...words: string[]) => words.join(" ")),
    method("get", a.procedure("total", (id: string) => ({ id }))),
  ],
});

test("a procedure is a plain object", () => {
  const fn = () => 1;
  const resolver = (n: number) => n + 1;
  assert.deepEqual(a.procedure("x", fn, resolver), { route: "x", method: "call", fn, resolver });
});

test("a call has its route's exact arguments and result", async () => {
  const total = shop.call("total", [1, 2]);
  expectTypeOf(total).toEqualTypeOf<number>();
  assert.equal(total, 3);
  assert.equal(shop.call("total", [1, 2], 1), 4);
  assert.equal(shop.call("join", "a", "b", "c"), "a b c");
  expectTypeOf(shop.call("name")).toEqualTypeOf<Promise<string>>();
  assert.equal(await shop.call("name"), "Corner shop");
});

test("routes with different methods can share a name", () => {
  expectTypeOf(shop.get("total", "7")).toEqualTypeOf<{ id: string }>();
  assert.deepEqual(shop.get("total", "7"), { id: "7" });
});

test("wrong names and arguments are type errors", () => {
  const invalidCalls = () => {
    // @ts-expect-error: no such route
    shop.call("totl", [1]);
    // @ts-expect-error: a route of another method
    shop.get("name");
    // @ts-expect-error: the wrong argument
    shop.call("total", "7");
    // @ts-expect-error: a missing argument
    shop.call("total");
    // @ts-expect-error: too many arguments
    shop.call("name", 1);
    // @ts-expect-error: no route uses this method
    shop.post("total");
  };
  assert.throws(invalidCalls, {
    message: 'Cannot call "totl" on router "shop": no such "call" route',
  });
});

test("router methods keep working, and keep their types, when detached or spread into another object", () => {
  const { call } = shop;
  expectTypeOf(call("total", [2])).toEqualTypeOf<number>();
  assert.equal(call("total", [2]), 2);
  // @ts-expect-error: no such route
  assert.throws(() => call("nope"));

  const other = a.router({ name: "other", routes: [a.procedure("total", () => "other")] });
  const mixed = { ...other, shop: shop.call };
  expectTypeOf(mixed.shop("total", [5])).toEqualTypeOf<number>();
  expectTypeOf(mixed.call("total")).toEqualTypeOf<string>();
  assert.deepEqual([mixed.shop("total", [5]), mixed.call("total")], [5, "other"]);
});

test("a router exposes its name, route names and methods, and no other keys", () => {
  assert.deepEqual(
    Object.keys(shop).sort(),
    ["call", "context", "get", "methods", "routeNames", "routerName", "with"],
  );
  expectTypeOf(shop.routerName).toEqualTypeOf<"shop">();
  expectTypeOf(shop.routeNames).toEqualTypeOf<readonly ("total" | "name" | "join")[]>();
  expectTypeOf(shop.methods).toEqualTypeOf<readonly ("call" | "get")[]>();
  assert.equal(shop.routerName, "shop");
  assert.deepEqual(shop.routeNames, ["total", "name", "join"]);
  assert.deepEqual(shop.methods, ["call", "get"]);
});

test("a router can be empty", () => {
  const empty = a.router({ name: "empty", routes: [] });
  assert.deepEqual([empty.routeNames, empty.methods], [[], []]);
  // @ts-expect-error: it has no functions
  assert.equal(empty.call, undefined);
});

test("routes can come from an array defined elsewhere", () => {
  const list = [a.procedure("one", () => 1), a.procedure("word", (n: number) => `w${n}`)];
  const router = a.router({ name: "r", routes: [...list, a.procedure("yes", () => true)] });
  expectTypeOf(router.call("one")).toEqualTypeOf<number>();
  expectTypeOf(a.router({ name: "r", routes: list }).call("word", 2)).toEqualTypeOf<string>();
  assert.deepEqual([router.call("word", 2), router.call("yes")], ["w2", true]);
});

test("an object literal can be a route", () => {
  const router = a.router({
    name: "r",
    routes: [
      { route: "bare", method: "call", fn: (n: number) => n + 1 },
      { route: "unset", method: "call", fn: (n: number) => n + 2, resolver: undefined },
      { route: "full", method: "run", fn: (n: number) => n, resolver: (n: number) => `${n}` },
    ],
  });
  expectTypeOf(router.call("bare", 1)).toEqualTypeOf<number>();
  expectTypeOf(router.call("unset", 1)).toEqualTypeOf<number>();
  expectTypeOf(router.run("full", 1)).toEqualTypeOf<string>();
  assert.deepEqual([router.call("bare", 1), router.call("unset", 1)], [2, 3]);
  assert.equal(router.run("full", 1), "1");
});

test("a duplicate name and method throws", () => {
  const route = a.procedure("x", () => 1);
  assert.throws(
    () => a.router({ name: "r", routes: [route, route] }),
    /Cannot add "x" on router "r": duplicate "call" route/,
  );
});

test("a malformed route throws when the router is created", () => {
  // @ts-expect-error: no fn
  assert.throws(() => a.router({ name: "r", routes: [{ route: "x", method: "call" }] }), /"x".*fn/);
  // @ts-expect-error: not a route
  assert.throws(() => a.router({ name: "r", routes: [undefined] }), /router "r".*fn/);
});

for (const name of ["__proto__", "constructor", "toString"] as const) {
  test(`a route called ${name} works, and does not exist unless defined`, () => {
    const router = a.router({ name: "r", routes: [a.procedure(name, () => name)] });
    assert.equal(router.call(name), name);
    assert.deepEqual(router.routeNames, [name]);
    // @ts-expect-error: no such route
    assert.throws(() => shop.call(name), /no such "call" route/);
  });
}

test("a method cannot shadow a router member", () => {
  const taken = ["with", "context", "methods", "routerName", "routeNames", "then", "__proto__"];
  for (const name of taken) {
    assert.throws(
      () => a.router({ name: "r", routes: [method(name, a.procedure("x", () => 1))] }),
      { message: `Cannot add "${name}" on router "r": the name is taken` },
    );
  }
});

test("method copies the route and keeps its resolver", () => {
  const original = a.procedure("x", (n: number) => n, (n, ctx) => `${ctx.method} ${n}`);
  const router = a.router({ name: "r", routes: [original, method("find", original)] });
  expectTypeOf(router.find("x", 1)).toEqualTypeOf<string>();
  assert.deepEqual([router.call("x", 1), router.find("x", 1)], ["call 1", "find 1"]);
});

test("InferArgs and InferResult extract a route's types, in generic wrappers too", () => {
  expectTypeOf<InferArgs<typeof shop, "get", "total">>().toEqualTypeOf<[id: string]>();
  expectTypeOf<InferResult<typeof shop, "call", "name">>().toEqualTypeOf<Promise<string>>();
  // @ts-expect-error: no such route
  expectTypeOf<InferArgs<typeof shop, "get", "name">>();

  const forward = <N extends "total" | "join">(
    name: N,
    ...args: InferArgs<typeof shop, "call", N>
  ): InferResult<typeof shop, "call", N> => shop.call(name, ...args);
  expectTypeOf(forward("join", "a")).toEqualTypeOf<string>();
  assert.equal(forward("total", [4]), 4);
});

test("union, void, never and unknown result types are preserved", () => {
  const router = a.router({
    name: "r",
    routes: [
      a.procedure("maybe", (n: number) => n > 0 ? "yes" : undefined),
      a.procedure("nothing", () => {}),
      a.procedure("unknown", (): unknown => 1),
      a.procedure("never", (): never => assert.fail("thrown")),
    ],
  });
  expectTypeOf<InferResult<typeof router, "call", "maybe">>().toEqualTypeOf<"yes" | undefined>();
  expectTypeOf(router.call("nothing")).toEqualTypeOf<void>();
  expectTypeOf(router.call("unknown")).toEqualTypeOf<unknown>();
  expectTypeOf<InferResult<typeof router, "call", "never">>().toBeNever();
  assert.throws(() => router.call("never"), /thrown/);
});
