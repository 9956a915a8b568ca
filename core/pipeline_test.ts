import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api, type Middleware } from "@hulla/api";

const a = api({ context: { user: "nobody" } });

test("the steps of a call run in order, synchronously", () => {
  const log: string[] = [];
  const step = <T>(name: string, value: T) => (log.push(name), value);
  const around = (name: string): Middleware => (_, next) => step(`/${name}`, step(name, next)());
  const b = api({ middleware: [around("api1"), around("api2")] });
  const router = b.router({
    name: "r",
    routes: [
      b.procedure("full", (n: number) => step("fn", n + 1), (n) => step("resolver", n * 10)),
      b.procedure("bare", (n: number) => step("fn", n)),
    ],
    middleware: [around("own")],
    interceptors: {
      args: ([n]) => step("onArgs", [n * 2] as const),
      fn: (n) => step("onFn", n + 1),
      resolver: (n) => step("onResolver", n + 5),
    },
  });
  assert.equal(router.call("full", 3), 85);
  assert.equal(
    log.splice(0).join(" "),
    "api1 api2 own onArgs fn onFn resolver onResolver /own /api2 /api1",
  );
  assert.equal(router.call("bare", 3), 7);
  assert.equal(log.join(" "), "api1 api2 own onArgs fn onFn /own /api2 /api1");
});

test("each interceptor works without the others", () => {
  const routes = [a.procedure("n", (n: number) => n), a.procedure("r", () => 1, (n) => n)];
  const args = a.router({ name: "r", routes, interceptors: { args: () => [5] as const } });
  const fn = a.router({ name: "r", routes, interceptors: { fn: (n) => n + 1 } });
  const resolver = a.router({ name: "r", routes, interceptors: { resolver: (n) => -n } });
  assert.deepEqual(
    [args.call("n", 1), fn.call("n", 1), resolver.call("n", 1), resolver.call("r")],
    [5, 2, 1, -1],
  );
});

test("checking ctx.route narrows ctx.args, and later steps see the intercepted ones", () => {
  const router = a.router({
    name: "r",
    interceptors: {
      args: (args, ctx) => {
        expectTypeOf(ctx.routerName).toEqualTypeOf<"r">();
        expectTypeOf(ctx.user).toEqualTypeOf<"nobody">();
        if (ctx.route !== "text") return args;
        expectTypeOf(ctx.args).toEqualTypeOf<[text: string]>();
        return [ctx.args[0].trim()];
      },
    },
    routes: [
      a.procedure("text", (text: string) => text, (text, ctx) => [text, ctx.args[0]]),
      a.procedure("sum", (x: number, y: number) => x + y),
    ],
  });
  assert.deepEqual(router.call("text", " a "), ["a", "a"]);
  assert.equal(router.call("sum", 1, 2), 3);
});

test("an interceptor must return a value of the routes' types", () => {
  const routes = [a.procedure("n", (n: number) => n)];
  // @ts-expect-error: returns nothing
  const router = a.router({ name: "r", routes, interceptors: { fn: () => {} } });
  assert.equal(router.call("n", 1), undefined);
  // @ts-expect-error: not the route's arguments
  a.router({ name: "r", routes, interceptors: { args: () => ["text"] } });
});

test("middleware can reject a call, or catch its error", () => {
  let runs = 0;
  const router = a.router({
    name: "r",
    routes: [a.procedure("run", () => ++runs), a.procedure("fail", (): number => assert.fail())],
    middleware: [(ctx, next) => {
      if (ctx.user === "nobody") throw new Error(`${ctx.route} needs a user`);
      try {
        return next();
      } catch {
        return -1;
      }
    }],
  });
  assert.throws(() => router.call("run"), /run needs a user/);
  assert.equal(runs, 0);
  assert.equal(router.with({ user: "ada" }).call("fail"), -1);
});

test("next can be called again, each time with the original arguments and its own extra context", () => {
  const router = a.router({
    name: "r",
    routes: [a.procedure("n", (n: number) => n, (n, ctx) => `${ctx.user} ${n}`)],
    interceptors: { args: ([n]) => [n + 1] },
    middleware: [
      (ctx, next) => [next({ user: "ada" }), next(), ctx.user].join(),
      (ctx, next) => `${ctx.user}:${next()}`,
    ],
  });
  assert.equal(router.call("n", 1), "ada:ada 2,nobody:nobody 2,nobody");

  // With no extra, both runs receive the same context object.
  const twice = a.router({
    name: "r",
    routes: [a.procedure("n", (n: number) => n)],
    interceptors: { args: ([n]) => [n + 1] },
    middleware: [(ctx, next) => [next(), next(), ctx.args]],
  });
  assert.deepEqual(twice.call("n", 1), [2, 2, [1]]);
});

test("next cannot override the route or the arguments", () => {
  const router = a.router({
    name: "r",
    routes: [a.procedure("n", (n: number) => n, (n, ctx) => `${ctx.route} ${n}`)],
    // @ts-expect-error: not part of the custom context
    middleware: [(_, next) => next({ route: "other", args: [9] })],
  });
  assert.equal(router.call("n", 1), "n 1");
});

test("a route marked async rejects, whichever step throws", async () => {
  const boom = (): never => assert.fail("boom");
  const route = { route: "x", method: "call", async: true, fn: () => Promise.resolve(1) } as const;
  const failing = { ...route, fn: (): Promise<number> => boom() };
  await assert.rejects(a.router({ name: "r", routes: [failing] }).call("x"), /boom/);
  await assert.rejects(
    a.router({ name: "r", routes: [route], middleware: [boom] }).call("x"),
    /boom/,
  );
  const caught = a.router({
    name: "r",
    routes: [failing],
    middleware: [(_, next) => (next() as Promise<number>).catch(() => 0)],
  });
  assert.equal(await caught.call("x"), 0);
  const awaited = a.router({ name: "r", routes: [route], interceptors: { fn: (n) => n + 1 } });
  assert.equal(await awaited.call("x"), 2);
});

test("a route's function and resolver are called with this undefined", () => {
  const seen: unknown[] = [];
  function note(this: unknown) {
    seen.push(this);
  }
  const { procedure, router } = api();
  const routes = [procedure("note", note, note)];
  router({ name: "r", routes }).call("note");
  router({ name: "r", routes, middleware: [(_, next) => next()] }).call("note");
  assert.deepEqual(seen, Array(4).fill(undefined));
});
