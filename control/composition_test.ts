import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { all, type Err, err, gen, matchTag, type Ok, ok, type Result } from "@hulla/control";

const half = (n: number) => n % 2 ? err(n, "odd") : ok(n / 2);
const name = (text: string) => text ? ok(text) : err(new Error("Empty"), "empty");
type Errs = Err<number, "odd"> | Err<Error, "empty">;

test("all preserves tuple types, and returns the first Err", () => {
  const both = all([half(2), name("a")]);
  expectTypeOf(both).toEqualTypeOf<Ok<[number, string], "ok"> | Errs>();
  assert.deepEqual(both, ok([1, "a"]));
  const many = all([2, 3, 5].map(half));
  expectTypeOf(many).toEqualTypeOf<Ok<number[], "ok"> | Err<number, "odd">>();
  assert.deepEqual([many, all([])], [err(3, "odd"), ok([])]);
  // @ts-expect-error: a promise is not a Result
  assert.throws(() => all([ok(1), Promise.resolve(ok(2))]), /item 1 is not one/);
});

test("all accepts an object of Results, including one typed by an interface", () => {
  const both = all({ count: half(2), title: name("a") });
  expectTypeOf(both).toEqualTypeOf<Ok<{ count: number; title: string }, "ok"> | Errs>();
  assert.deepEqual(both, ok({ count: 1, title: "a" }));
  interface Form {
    first: Result<number, string>;
    second: Result<number, string>;
  }
  const form: Form = { first: err("first"), second: err("second") };
  assert.deepEqual([all(form), all({})], [err("first"), ok({})]);
  // @ts-expect-error: a promise is not a Result
  assert.throws(() => all({ late: Promise.resolve(ok(2)) }), /"late" is not one/);
  // @ts-expect-error: a promise is not an object of Results
  assert.throws(() => all(Promise.resolve([ok(2)])), /await promises first/);
});

test("matchTag requires a handler for every tag, and passes it the value or error", () => {
  const matched = matchTag(half(3).andThen(() => name("")), {
    ok: (text) => text.length > 0,
    odd: (n) => n + 1,
    empty: (error) => error.message,
  });
  expectTypeOf(matched).toEqualTypeOf<boolean | number | string>();
  assert.equal(matched, 4);
  // @ts-expect-error: "odd" has no handler
  assert.throws(() => matchTag(half(3), { ok: () => 0 }), /the tag "odd": it has no handler/);
  const loose = err(1, "toString") as Result<string, number>;
  assert.throws(() => matchTag(loose, { ok: (payload) => payload }), /"toString"/);
});

test("gen unwraps an Ok, returns an Err early, runs finally blocks, and infers the union of errors", () => {
  const log: string[] = [];
  const run = (n: number, text: string) =>
    gen(function* () {
      try {
        const times = yield* half(n);
        log.push("went on");
        return (yield* name(text)).repeat(times);
      } finally {
        log.push("finally");
      }
    });
  expectTypeOf<ReturnType<typeof run>>().toEqualTypeOf<Ok<string, "ok"> | Errs>();
  assert.deepEqual([run(4, "a"), log.splice(0)], [ok("aa"), ["went on", "finally"]]);
  assert.deepEqual([run(3, "a"), log], [err(3, "odd"), ["finally"]]);
});

test("gen runs an async generator, and awaits its finally blocks", async () => {
  let closed = 0;
  const run = (n: number) =>
    gen(async function* () {
      try {
        return name("a".repeat(yield* await Promise.resolve(half(n))));
      } finally {
        await new Promise((done) => setTimeout(done));
        closed++;
      }
    });
  expectTypeOf<ReturnType<typeof run>>().toEqualTypeOf<Promise<Ok<string, "ok"> | Errs>>();
  assert.deepEqual([await run(3), closed], [err(3, "odd"), 1]);
  assert.deepEqual([await run(2), (await run(0)).tag, closed], [ok("a"), "empty", 3]);
});

test("gen returns the first Err and runs outer finally blocks, even if a finally block yields an Err", () => {
  let outer = 0;
  const actual = gen(function* () {
    try {
      try {
        yield* half(1);
      } finally {
        yield* half(3);
      }
    } finally {
      outer++;
    }
  });
  assert.deepEqual([actual, outer], [err(1, "odd"), 1]);
});

test("gen propagates a thrown error, and throws a TypeError for yield without a star", async () => {
  const throwing = async function* () {
    yield* half(2);
    await Promise.reject(new Error("boom"));
  };
  await assert.rejects(gen(throwing), /boom/);
  const bare = function* () {
    yield half(2);
  };
  // @ts-expect-error: yield must be yield*
  assert.throws(() => gen(bare), /write yield\*/);
});

test("all infers its types when passed as a callback", async () => {
  const listed = await Promise.all([2, 4].map((n) => Promise.resolve(half(n)))).then(all);
  expectTypeOf(listed).toEqualTypeOf<Ok<number[], "ok"> | Err<number, "odd">>();
  const named = await Promise.resolve({ a: half(2) }).then(all);
  expectTypeOf(named).toEqualTypeOf<Ok<{ a: number }, "ok"> | Err<number, "odd">>();
  assert.deepEqual([listed, named], [ok([1, 2]), ok({ a: 1 })]);
});
