import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "arktype";
import { expectTypeOf } from "expect-type";
import * as v from "valibot";
import { z } from "zod";
import { type AnyRoute, type Args, type InferArgs, method, ValidationError } from "@hulla/api";
import { CallError, type Endpoint } from "@hulla/api-rpc";
import { onServer as a, users } from "#support/users.ts";

test("callers see the schemas' input types, and the function their output types and the context", async () => {
  const Count = z.string().transform(Number);
  const router = a.router({
    name: "r",
    routes: [
      a.endpoint("lone", Count, (count, ctx) => [count, ctx.route] as const),
      a.endpoint(
        "several",
        [Count, v.optional(v.string(), "x"), z.boolean().optional()],
        (count, text, _loud, ctx) => {
          expectTypeOf(ctx.user).toEqualTypeOf<string | null>();
          return Promise.resolve(text.repeat(count));
        },
      ),
      a.endpoint("gap", [z.number().optional(), type("string")], (n, text) => `${n}${text}`),
    ],
  });
  expectTypeOf(router.call("lone", "2")).toEqualTypeOf<Promise<readonly [number, string]>>();
  expectTypeOf<InferArgs<typeof router, "call", "several">>()
    .toEqualTypeOf<[string, (string | undefined)?, (boolean | undefined)?]>();
  expectTypeOf<InferArgs<typeof router, "call", "gap">>().toEqualTypeOf<
    [number | undefined, string]
  >();
  assert.deepEqual(
    [
      await router.call("lone", "2"),
      await router.call("several", "2"),
      await router.call("gap", undefined, "a"),
    ],
    [[2, "lone"], "xx", "undefineda"],
  );
  // @ts-expect-error: the output type is not the input type
  await assert.rejects(router.call("lone", 2), ValidationError);
  // @ts-expect-error: not a schema
  assert.throws(() => a.endpoint("bad", [Number], () => 1), /"bad": give a Standard Schema/);
  // @ts-expect-error: the schemas are missing
  assert.throws(() => a.endpoint("bad", () => 1), /\[\] for none/);
});

test("an extra argument cannot take the place of the context", async () => {
  // @ts-expect-error: one argument too many
  assert.equal(await users.with({ user: "ada" }).call("me", { user: "admin" }), "ada");
});

test("guards run in order before the schemas, may throw, and narrow the context", async () => {
  const log: string[] = [];
  const admin = a.endpoint
    .use((ctx) => ({ user: ctx.user ?? "guest" }))
    .use((ctx) => void log.push(`saw ${ctx.user}`))
    .use(async (ctx) => {
      if (await Promise.resolve(ctx.user === "guest")) throw new CallError(403, "No");
      return { level: 9 };
    });
  const Logged = z.string().refine(() => log.push("validated"));
  const router = a.router({
    name: "r",
    routes: [admin("who", Logged, (_, ctx) => [ctx.user, ctx.level] as const)],
  });
  const who = router.with({ user: "ada" }).call("who", "");
  expectTypeOf(who).toEqualTypeOf<Promise<readonly [string, number]>>();
  assert.deepEqual([await who, log.splice(0)], [["ada", 9], ["saw ada", "validated"]]);
  await assert.rejects(router.call("who", ""), { name: "CallError", status: 403 });
  assert.deepEqual(log, ["saw guest"]);
});

test("with several arguments an issue's path starts with the argument's position, and it has only a path and a message", async () => {
  const signedIn = users.with({ user: "ada" });
  await assert.rejects(signedIn.call("rename", "7", { name: "" }), {
    side: "input",
    issues: [{ path: [1, "name"], message: "Empty" }],
  });
  const router = a.router({
    name: "r",
    routes: [a.endpoint("x", v.object({ n: v.number("No") }), () => 1)],
  });
  await assert.rejects(router.call("x", { n: "secret" as never }), {
    issues: [{ path: ["n"], message: "No" }],
  });
});

test("validation runs once, and middleware and interceptors see the arguments as unknown", async () => {
  let runs = 0;
  const Counted = z.string().refine(() => Promise.resolve(++runs));
  const router = a.router({
    name: "r",
    routes: [a.endpoint("x", Counted, (text) => text)],
    middleware: [(ctx, next) => {
      expectTypeOf(ctx.args).toEqualTypeOf<Args>();
      expectTypeOf(ctx.route).toEqualTypeOf<"x">();
      return next();
    }],
    interceptors: {
      args: (args) => {
        expectTypeOf(args).toEqualTypeOf<Args>();
        return args;
      },
      fn: (args) => {
        expectTypeOf(args).toEqualTypeOf<Args>();
        return args;
      },
    },
  });
  assert.deepEqual([await router.call("x", "a"), runs], ["a", 1]);
});

test("CallError throws for a status outside 400 to 599", () => {
  for (const status of [200, 302, 600, 404.5, NaN]) {
    assert.throws(() => new CallError(status, "No"), RangeError);
  }
});

test("replacing the resolver of an endpoint that method() has moved replaces its result type", async () => {
  const length = a.endpoint("length", z.string(), (word) => word.length);
  const moved = method("run", length);
  const move = <R extends AnyRoute>(route: R) => method("run", route);
  const resolver = () => Promise.resolve("other");
  const router = a.router({
    name: "r",
    routes: [
      moved,
      { ...moved, route: "replaced", resolver },
      { ...move(length), route: "generic", resolver },
    ],
  });
  expectTypeOf(moved).toExtend<Endpoint<"length", [input: string], number, never, "run">>();
  expectTypeOf(await router.run("length", "four")).toEqualTypeOf<number>();
  expectTypeOf(await router.run("replaced", "four")).toEqualTypeOf<string>();
  expectTypeOf(await router.run("generic", "four")).toEqualTypeOf<string>();
  assert.equal(await router.run("replaced", "four"), "other");

  const routes = [length, a.endpoint("isEven", z.number(), (n) => n % 2 === 0)];
  const each = a.router({ name: "r", routes: routes.map((route) => method("run", route)) });
  expectTypeOf(await each.run("isEven", 2)).toEqualTypeOf<boolean>();
  expectTypeOf(await each.run("length", "")).toEqualTypeOf<number>();
});

test("a generic async endpoint's result is its function's awaited result", async () => {
  const run = <T>(load: () => Promise<T>): Promise<Awaited<T>> =>
    a.router({ name: "r", routes: [a.endpoint("x", [], load)] }).call("x");
  assert.equal(await run(() => Promise.resolve(1)), 1);
});
