import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { z } from "zod";
import type { Args, Context } from "@hulla/api";
import { CallError, fail, failed, type Next, serverApi } from "@hulla/api-rpc";
import { routerOf } from "#support/router_of.ts";
import { failureOf } from "#support/send.ts";
import { pause } from "#support/streams.ts";
import { onServer } from "#support/users.ts";
import { waysToCall } from "#support/ways_to_call.ts";

const a = serverApi();
const User = z.object({ name: z.string() });

/** A wrap that logs what a transaction would do. */
const transaction = (log: string[]) => async (_ctx: unknown, next: Next) => {
  log.push("begin");
  try {
    const result = await next({ tx: true });
    log.push("commit");
    return result;
  } catch (error) {
    log.push("rollback");
    throw error;
  }
};

test("a call runs middleware, interceptors, guards, schemas, wraps, the function and the output in order", async () => {
  const log: string[] = [];
  const step = <T>(name: string, value: T) => (log.push(name), value);
  const around = (name: string) => async (_ctx: unknown, next: Next) =>
    step(`/${name}`, await step(name, next)());
  const b = serverApi({ middleware: [(_, next) => step("api", next)()] });
  const builder = b.endpoint.use(() => step("guard1", {})).wrap(around("wrap1"))
    .use(() => step("guard2", {})).wrap(around("wrap2"))
    .output(z.string().transform((text) => step("output", text)));
  const router = b.router({
    name: "r",
    routes: [builder("x", z.string().refine(() => step("input", true)), (s) => step("fn", s))],
    middleware: [(_, next) => step("router", next)()],
    interceptors: {
      args: (args) => step("args", args),
      fn: (args) => step("onFn", args),
      resolver: async (result) => step("onResolver", await result),
    },
  });
  assert.equal(await router.call("x", "a"), "a");
  assert.equal(
    log.join(" "),
    "api router args onFn guard1 guard2 input wrap1 wrap2 fn output /wrap2 /wrap1 output onResolver",
  );
});

test("a wrap commits and rolls back alike in every way of calling", async (t) => {
  const log: string[] = [];
  const builder = a.endpoint.wrap(transaction(log))
    .wrap((_, next, input: string) => input === "locked" ? fail(423, "Locked") : next())
    .use((ctx) => ctx.args[0] === "anonymous" ? fail(401, "Sign in") : {})
    .output(User);
  const results: Record<string, () => unknown> = {
    ok: () => ({ name: "Ada", secret: 1 }),
    conflict: () => fail(409, "Last owner"),
    thrown: () => Promise.reject(new CallError(409, "Thrown")),
    invalid: () => 1,
  };
  const { ways } = await waysToCall(t, a, builder, z.string().trim(), (kind, ctx) => {
    assert.equal(ctx.tx, true);
    return results[kind]!();
  });

  for (const [name, way] of ways) {
    const outcomeOf = async (input: unknown, status = 0) => {
      const outcome = await way.call(input).catch((error) =>
        way.failed(error, status) ? status : error.status ?? error.side
      );
      return [outcome, log.splice(0).join(" ")];
    };
    const rollback = "begin rollback";
    assert.deepEqual(await outcomeOf("ok"), [{ name: "Ada" }, "begin commit"], name);
    for (const [input, status] of [["conflict", 409], [" locked", 423]] as const) {
      const error = await failureOf(way.call(input));
      assert.deepEqual(
        [way.failed(error, status), log.splice(0).join(" ")],
        [true, rollback],
        name,
      );
    }
    const thrown = await failureOf(way.call("thrown"));
    assert.deepEqual([way.failed(thrown, 409), log.splice(0).join(" ")], [false, rollback], name);
    const invalid = name.startsWith("direct") ? "output" : 500;
    assert.deepEqual(await outcomeOf("invalid"), [invalid, rollback], name);
    assert.deepEqual(await outcomeOf("anonymous", 401), [401, ""], name);
    assert.deepEqual(await outcomeOf(1), ["input", ""], name);
  }
});

test("failed is true whether a wrap rethrows or returns the function's failure", async () => {
  const conflict = () => fail(409, "Taken", { at: 1 });
  const router = routerOf(
    a.endpoint.wrap(transaction([]))("rethrown", [], conflict),
    a.endpoint.wrap((_, next) => next().catch((error) => error))("returned", [], conflict),
  );
  for (const name of router.routeNames) {
    const error = await failureOf(router.call(name));
    assert.ok(router.failed.call(name, error, 409));
    expectTypeOf(error.data).toEqualTypeOf<{ at: number }>();
  }
});

test("a wrap's additions are typed for later wraps and the function, and hidden from every guard", async () => {
  const b = serverApi<{ db: "pool" | "tx"; user: string | null }>();
  const builder = b.endpoint
    .wrap((ctx, next) => {
      expectTypeOf(ctx.method).toEqualTypeOf<"call" | "get" | "stream">();
      expectTypeOf(ctx.type).toEqualTypeOf<"procedure" | "request" | "custom">();
      return next({ db: "tx" as const, span: 1 });
    })
    .use((ctx) => {
      expectTypeOf(ctx.method).toEqualTypeOf<"call" | "get" | "stream">();
      expectTypeOf(ctx).not.toHaveProperty("span");
      return ctx.user ? { user: ctx.user, seen: [ctx.db, "span" in ctx] } : fail(401, "No");
    })
    .wrap(async (ctx, next) => {
      expectTypeOf([ctx.db, ctx.span, ctx.user] as const).toEqualTypeOf<
        readonly ["tx", number, string]
      >();
      return ctx.user === "banned" ? fail(403, "Banned", [1]) : await next({ span: `${ctx.span}` });
    });
  const router = b.router({
    name: "r",
    routes: [builder("x", [], (ctx) => [ctx.db, ctx.span, ctx.seen] as const)],
    adapters: { failed },
  }).with({ db: "pool", user: "ada" });
  const result = await router.call("x");
  expectTypeOf(result).toEqualTypeOf<readonly ["tx", string, (boolean | "pool" | "tx")[]]>();
  assert.deepEqual(result, ["tx", "1", ["pool", false]]);

  const error = await failureOf(router.with({ user: "banned" }).call("x"));
  assert.ok(router.failed.call("x", error, 403) && !router.failed.call("x", error, 401));
  expectTypeOf(error.data).toEqualTypeOf<number[]>();
});

test("on endpoint(ctx), a guard keeps its types after a wrap, and the wrap sees the real method", async () => {
  type Ctx = { user: string | null } & Context<string, "call", Args>;
  const builder = onServer.endpoint.wrap((ctx, next) => next({ by: ctx.method }))
    .use((ctx: Ctx) => ({ name: ctx.user }));
  const router = onServer.router({ name: "r", routes: [builder.get("x", [], (ctx) => ctx.by)] });
  expectTypeOf(await router.get("x")).toEqualTypeOf<"call" | "get" | "stream">();
  assert.equal(await router.get("x"), "get");
});

test("a wrap gets the validated arguments, and its annotation constrains the first schema", async () => {
  const seen: unknown[] = [];
  const member = a.endpoint
    .wrap((_, next, input: { orgId: string }, ...rest) => (seen.push(input, ...rest), next()))
    .wrap((_, next, input) => (expectTypeOf(input).toBeUnknown(), next()));
  const Org = z.object({ orgId: z.number().transform(String), more: z.boolean().optional() });
  const router = routerOf(
    member("two", [Org, z.string().trim()], (org) => org.orgId),
    member.output(z.string()).get("one", Org, (org) => org.orgId),
  );
  await router.call("two", { orgId: 1 }, " a ");
  await router.get("one", { orgId: 2 });
  assert.deepEqual(seen, [{ orgId: "1" }, "a", { orgId: "2" }]);

  // @ts-expect-error: no orgId
  member("x", z.object({ id: z.string() }), () => {});
  // @ts-expect-error: no argument
  member.get("x", [], () => {});
  // @ts-expect-error: not the first argument
  member.output(z.void())("x", [z.string(), Org], () => {});
  // @ts-expect-error: it may be missing
  member.use(() => {}).stream("x", Org.optional(), async function* () {});
});

test("a wrap that drops the result is a type error, and a TypeError with nothing unhandled", async (t) => {
  const unhandled: unknown[] = [];
  const onUnhandled = (error: unknown) => unhandled.push(error);
  process.on("unhandledRejection", onUnhandled);
  t.after(() => void process.off("unhandledRejection", onUnhandled));

  const builders = [
    // @ts-expect-error: returns nothing
    a.endpoint.wrap(async (_, next) => void await next().catch(() => {})),
    // @ts-expect-error: does not wait
    a.endpoint.wrap((_, next) => void next()),
    // @ts-expect-error: never calls next
    a.endpoint.wrap(() => {}),
  ];
  for (const builder of builders) {
    for (const fn of [() => 1, () => fail(409, "No"), () => Promise.reject(new Error())]) {
      await assert.rejects(routerOf(builder("save", [], (): unknown => fn())).call("save"), {
        name: "TypeError",
        message: /a wrap of "save" returned undefined/,
      });
    }
  }
  await pause(10);
  assert.deepEqual(unhandled, []);
  assert.equal(await routerOf(builders[0]!("void", [], () => {})).call("void"), undefined);

  // @ts-expect-error: a value of its own
  a.endpoint.wrap(() => ({ name: "Ada" }));
  const db = new class {
    transaction<T>(work: (db: this) => Promise<T>) {
      return work(this);
    }
  }();
  // @ts-expect-error: next takes additions to the context, not a transaction
  a.endpoint.wrap((_, next) => db.transaction(next));
  assert.throws(() => a.endpoint.wrap(undefined as never), /give a function/);
});

test("a failure that is passed to next rejects the call, and the function does not run", async () => {
  const builder = a.endpoint.wrap((_, next) => next(fail(403, "No") as never));
  await assert.rejects(routerOf(builder("x", [], () => assert.fail())).call("x"), { status: 403 });
});

test("a cache stores unstripped values, and the schema's transforms apply once, hit or miss", async () => {
  // deno-lint-ignore no-explicit-any
  const cache = new Map<string, any>([["broken", { cents: "none" }]]);
  const log: string[] = [];
  const Price = z.object({ cents: z.number().transform((n) => (log.push("parse"), n / 100)) });
  const cached = a.endpoint.wrap(transaction(log)).wrap(async (_, next, key: string) => {
    if (!cache.has(key)) cache.set(key, await next());
    return cache.get(key);
  });
  const router = routerOf(
    cached.output(Price)("price", z.string(), () => (log.push("fn"), { cents: 400, cost: 1 })),
  );
  for (const expected of ["begin fn parse commit parse", "begin parse commit parse"]) {
    assert.deepEqual(await router.call("price", "tea"), { cents: 4 });
    assert.equal(log.splice(0).join(" "), expected);
  }
  assert.deepEqual(cache.get("tea"), { cents: 400, cost: 1 });
  await assert.rejects(router.call("price", "broken"), { side: "output" });
  assert.equal(log.join(" "), "begin rollback");
});

test("calling next twice reruns inner wraps and the function, but not guards or input schemas", async () => {
  const log: string[] = [];
  const builder = a.endpoint.use(() => void log.push("guard"))
    .wrap((_, next) => next().catch(() => next()))
    .wrap(transaction(log));
  let attempts = 0;
  const router = routerOf(builder(
    "x",
    z.string().refine(() => log.push("input")),
    () => ++attempts === 1 ? fail(409, "Try again") : attempts,
  ));
  assert.equal(await router.call("x", ""), 2);
  assert.equal(log.join(" "), "guard input begin rollback begin commit");
});

test("an endpoint with a wrap cannot have a public cache", () => {
  const builder = a.endpoint.wrap((_, next) => next());
  assert.throws(() => builder.get("x", [], () => 1, { cache: "public" }), /it has a wrap/);
  builder.get("x", [], () => 1, { cache: "max-age=5" });
  a.endpoint.output(z.number()).get("x", [], () => 1, { cache: "public" });
});

test("a field that a wrap deletes from the result in place stays out of the output", async () => {
  const redacting = a.endpoint.wrap(async (_, next) => {
    const result = await next();
    Reflect.deleteProperty(result, "email");
    return result;
  }).output(User.extend({ email: z.string().optional() }));
  const router = routerOf(redacting("me", [], () => ({ name: "Ada", email: "ada@shop.example" })));
  assert.deepEqual(await router.call("me"), { name: "Ada" });
});
