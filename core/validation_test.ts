import assert from "node:assert/strict";
import { test } from "node:test";
import { type } from "arktype";
import { expectTypeOf } from "expect-type";
import * as v from "valibot";
import { z } from "zod";
import { api, type InferArgs, input, output, ValidationError } from "@hulla/api";

const a = api({ context: { unit: "kg" } });

const schemas = {
  zod: z.object({ tags: z.array(z.string()), n: z.number() }),
  valibot: v.object({ tags: v.array(v.string()), n: v.number() }),
  arktype: type({ tags: "string[]", n: "number" }),
};
for (const [library, schema] of Object.entries(schemas)) {
  test(`${library}: input and output are validated synchronously, and errors list their paths`, () => {
    const router = a.router({
      name: "r",
      routes: [
        a.procedure("in", input(schema, ({ n }) => n)),
        a.procedure("out", (value: unknown) => value, output(schema)),
      ],
    });
    const good = { tags: ["a"], n: 1 };
    expectTypeOf(router.call("out", good)).toEqualTypeOf<{ tags: string[]; n: number }>();
    assert.deepEqual([router.call("in", good), router.call("out", good)], [1, good]);
    for (const [name, side] of [["in", "input"], ["out", "output"]] as const) {
      assert.throws(() => router.call(name, { tags: ["a", 2], n: "1" }), (error) => {
        assert.ok(error instanceof ValidationError);
        assert.deepEqual([error.name, error.side], ["ValidationError", side]);
        assert.equal(error.issues.length, 2);
        assert.match(error.message, /tags\.1: /);
        assert.match(error.message, /\bn: /);
        return true;
      });
    }
  });
}

test("callers pass the input type, fn receives the output type, and later arguments are passed through", () => {
  const router = a.router({
    name: "r",
    routes: [
      a.procedure(
        "repeat",
        input(z.string().transform(Number), (times, text: string) => {
          expectTypeOf(times).toEqualTypeOf<number>();
          return text.repeat(times);
        }),
      ),
      a.procedure("page", input(z.number().default(1), (page, size = 10) => page * size)),
    ],
  });
  expectTypeOf<InferArgs<typeof router, "call", "repeat">>().toEqualTypeOf<[string, string]>();
  assert.equal(router.call("repeat", "2", "ab"), "abab");
  assert.deepEqual([router.call("page"), router.call("page", 2, 3)], [10, 6]);
  // @ts-expect-error: the output type is not the input type
  assert.throws(() => router.call("repeat", 2, "ab"), ValidationError);
});

test("an async schema makes the call return a promise", async () => {
  const free = (name: string) => Promise.resolve(name !== "taken");
  const zod = z.string().refine(free, "is taken");
  const valibot = v.pipeAsync(v.string(), v.checkAsync(free, "is taken"));
  const router = a.router({
    name: "r",
    routes: [
      a.procedure("zodIn", input(zod, (name) => Promise.resolve(name))),
      a.procedure("zodOut", (name: string) => Promise.resolve(name), output(zod)),
      a.procedure("valibotIn", input(valibot, (name) => name)),
      a.procedure("valibotOut", (name: string) => name, output(valibot)),
    ],
  });
  for (const name of router.routeNames) {
    const accepted = router.call(name, "ada");
    expectTypeOf(accepted).toEqualTypeOf<Promise<string>>();
    assert.equal(await accepted, "ada");
    await assert.rejects(router.call(name, "taken"), /put: is taken$/);
  }
});

test("invalid input rejects, rather than throws, if fn is async", async () => {
  const route = input(z.number().min(1), async (n) => await Promise.resolve(n));
  await assert.rejects(route(0), ValidationError);
});

test("output validates after its resolver, which receives the context", async () => {
  const Weight = z.string().endsWith("kg");
  const router = a.router({
    name: "r",
    routes: [
      a.procedure("sync", (n: number) => n, output(Weight, (n, ctx) => `${n}${ctx.unit}`)),
      a.procedure("async", (n: number) => n, output(Weight, (n) => Promise.resolve(`${n}lb`))),
      a.procedure("any", (text: string) => JSON.parse(text), output(z.number())),
      a.procedure("parse", (text: string) => text, (text) => Weight.parse(text)),
    ],
  });
  expectTypeOf(router.call("sync", 2)).toEqualTypeOf<string>();
  expectTypeOf(router.call("any", "2")).toEqualTypeOf<number>();
  assert.deepEqual([router.call("sync", 2), router.call("parse", "1kg")], ["2kg", "1kg"]);
  const rejected = router.call("async", 2);
  expectTypeOf(rejected).toEqualTypeOf<Promise<string>>();
  await assert.rejects(rejected, { side: "output" });
  assert.throws(() => router.call("parse", "1lb"), { name: "ZodError" });
});

test("input and output throw immediately for a value that is not a schema", () => {
  // @ts-expect-error: not a schema
  assert.throws(() => input({ parse: Number }, () => 1), /input: .* not a Standard Schema/);
  // @ts-expect-error: not a schema
  assert.throws(() => output(undefined), /output: .* not a Standard Schema/);
});

test("in an async call, an async zod schema runs once, and its rejection rejects the call", async () => {
  let runs = 0;
  const Name = z.string().refine((name) => {
    runs++;
    return name === "down" ? Promise.reject(new Error("No database")) : Promise.resolve(true);
  });
  const router = a.router({
    name: "r",
    routes: [
      a.procedure("in", input(Name, async (name) => await Promise.resolve(name))),
      a.procedure("out", (name: string) => Promise.resolve(name), output(Name)),
      { ...a.procedure("marked", input(Name, (name) => Promise.resolve(name))), async: true },
    ],
  });
  for (const name of router.routeNames) {
    runs = 0;
    assert.equal(await router.call(name, "ada"), "ada");
    await assert.rejects(router.call(name, "down"), /No database/);
    assert.equal(runs, 2);
  }
});
