import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import fc from "fast-check";
import superjson from "superjson";
import { type Err, err, ok, plain, type Result, revive } from "@hulla/control";

const throughJSON = (value: unknown) => JSON.parse(JSON.stringify(value));

test("revive restores any Result and its tag after JSON or structuredClone", () => {
  const payload = fc.option(fc.jsonValue().map(throughJSON), { nil: undefined });
  const property = fc.property(fc.boolean(), payload, fc.string(), (isOk, value, tag) => {
    const original = isOk ? ok(value, tag) : err(value, tag);
    for (const copy of [throughJSON(original), structuredClone(original), original]) {
      assert.deepEqual(revive(copy), original);
      assert.equal(revive(copy).isOk(), isOk);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test("a Result serializes to the stored JSON format, and revive reads that format", () => {
  const stored = [
    ['{"ok":true,"tag":"ok","value":[1]}', ok([1])],
    ['{"ok":true,"tag":"saved"}', ok(undefined, "saved")],
    ['{"ok":false,"tag":"late","error":"no"}', err("no", "late")],
  ] as const;
  for (const [text, original] of stored) {
    assert.equal(JSON.stringify(original), text);
    assert.deepEqual(revive(JSON.parse(text)), original);
  }
});

test("revive keeps a known Result type, and uses unknown for parsed JSON", () => {
  const cloned = revive(structuredClone(err(1, "late")));
  expectTypeOf(cloned).toEqualTypeOf<Err<1, "late">>();
  expectTypeOf(revive(throughJSON(cloned))).toEqualTypeOf<Result<unknown, unknown>>();
  assert.equal(cloned.unwrapOr(2), 2);
});

test("revive throws for a value that is not a Result, and says why", () => {
  const invalid = [
    [null, /it is null/],
    ['{"ok":true}', /it is string/],
    [[], /"ok" is not a boolean/],
    [{ ok: "true", tag: "ok" }, /"ok" is not a boolean/],
    [{ ok: true, value: 1 }, /"tag" is not a string/],
    [{ ok: true, tag: "ok", error: 1 }, /"error" where "value" belongs/],
    [{ ok: false, tag: "x", data: 1 }, /"data" where "error" belongs/],
  ] as const;
  for (const [value, reason] of invalid) assert.throws(() => revive(value), reason);
});

test("revive restores an Error inside a Result that was serialized with superjson", () => {
  const text = superjson.stringify({ ...err(new Error("Sold out"), "stock") });
  const back = revive(superjson.parse(text));
  assert.ok(back.isErr() && back.error instanceof Error);
  assert.deepEqual([back.tag, back.error.message], ["stock", "Sold out"]);
});

test("plain returns only a Result's fields, and revive reverses it", () => {
  const half = (n: number) => n % 2 ? err(n, "odd") : ok(n / 2);
  const sent = [2, 3].map(half).map(plain);
  expectTypeOf(sent).toEqualTypeOf<
    ({ ok: true; tag: "ok"; value: number } | { ok: false; tag: "odd"; error: number })[]
  >();
  assert.deepEqual(sent, [{ ok: true, tag: "ok", value: 1 }, { ok: false, tag: "odd", error: 3 }]);
  expectTypeOf(revive(sent[0]!)).toEqualTypeOf<ReturnType<typeof half>>();
  assert.deepEqual(sent.map(revive), [half(2), half(3)]);
  // @ts-expect-error: a promise is not a Result
  assert.throws(() => plain(Promise.resolve(ok(1))), /await a promise first/);
});

test("spreading a Result drops its methods, at run time and in the type", () => {
  // @ts-expect-error: a spread does not copy methods
  assert.throws(() => ({ ...ok(1) }).isOk(), TypeError);
  // @ts-expect-error: a spread does not copy the iterator
  assert.throws(() => [...{ ...err(1) }], TypeError);
  expectTypeOf(revive({ ...err(1, "late") })).toEqualTypeOf<Err<1, "late">>();
});
