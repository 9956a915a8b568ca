import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type Call } from "@hulla/api";
import {
  isKeyOf,
  openRoutes,
  queryKey,
  type RouterAdapter,
  type Signature,
} from "@hulla/api/adapter";
import { collectGarbage } from "#support/gc.ts";

type Route<Name extends string, A extends unknown[]> = Signature<
  A,
  string,
  Call<Name, "read", { user: string }, A, string>
>;
type Table = { read: { home: Route<"home", []>; line: Route<"line", [n: number]> } };

const a = api({ context: { user: "nobody" } });
const created: WeakRef<object>[] = [];
const routes = openRoutes<Table>(["read"], (method, name, routerName) => {
  if (name.includes("/")) return undefined;
  const route = {
    method,
    route: name,
    fn: (...args: unknown[]) => [routerName, name, ...args].join(" "),
    resolver: (text: string, ctx: { user: string }) => `${text} for ${ctx.user}`,
  };
  created.push(new WeakRef(route));
  return route;
});
const owns = (adapter: RouterAdapter) => (key: unknown) => isKeyOf(adapter, key);
const files = a.router({ name: "files", routes, adapters: { queryKey, owns } });

test("an open route is created on lookup, and typed by the table", () => {
  expectTypeOf(files.read("line", 2)).toEqualTypeOf<string>();
  assert.equal(files.with({ user: "ada" }).read("line", 2), "files line 2 for ada");
  assert.deepEqual([files.routeNames, files.methods], [[], ["read"]]);
  // @ts-expect-error: not in the table, and not a valid name
  assert.throws(() => files.read("a/b"), /"a\/b" on router "files": no such "read" route/);
  // @ts-expect-error: the wrong argument
  files.read("line", "2");
});

test("middleware and interceptors work on open routes, and narrow by ctx.route", () => {
  const router = a.router({
    name: "files",
    routes,
    middleware: [(ctx, next) => next({ user: ctx.route === "line" ? ctx.args[0].toFixed(1) : "" })],
    interceptors: { resolver: (text) => text.toUpperCase() },
  });
  assert.equal(router.read("line", 2), "FILES LINE 2 FOR 2.0");
});

test("isKeyOf matches the key of an open route that was never called, but not another router's", () => {
  const keys = [["read/files/home"], ["read/files/old/home"], ["read/other/home"], [
    "call/files/home",
  ]];
  assert.deepEqual(keys.map(files.owns), [true, false, false, false]);
  assert.deepEqual(files.queryKey.read("line", 2), ["read/files/line", 2]);
});

test("open routes cannot be spread into a list, or put in one", () => {
  // @ts-expect-error: they are not a list
  assert.throws(() => a.router({ name: "r", routes: [...routes] }), TypeError);
  // @ts-expect-error: they are not a route
  assert.throws(() => a.router({ name: "r", routes: [routes] }), /not a function/);
});

test("open routes are not retained after a lookup", async () => {
  created.length = 0;
  for (let index = 0; index < 1000; index++) files.read(`name${index}` as "home");
  await new Promise((done) => setTimeout(done));
  collectGarbage();
  // The engine may retain the last few.
  assert.ok(created.length === 1000 && created.filter((each) => each.deref()).length < 100);
});
