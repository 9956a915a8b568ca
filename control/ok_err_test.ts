import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import fc from "fast-check";
import { type Err, err, type Ok, ok, type Result, type Tagged } from "@hulla/control";

interface User {
  id: number;
}
function lookUp(id: number) {
  const user: User = { id };
  if (id < 0) return err(new RangeError("Negative"), "invalid");
  if (id === 0) return ok("guest");
  if (id === 1) return ok(user, "cached");
  if (id > 9) return err(user, "notFound");
  return ok(user);
}
type Value = "guest" | User;
type Errors = RangeError | User;

test("ok and err set their fields, keep literal types, and share methods between instances", () => {
  expectTypeOf(ok(1)).toEqualTypeOf<Ok<1, "ok">>();
  expectTypeOf(err("no", "late")).toEqualTypeOf<Err<"no", "late">>();
  assert.deepEqual({ ...ok(1) }, { ok: true, tag: "ok", value: 1 });
  assert.deepEqual({ ...ok() }, { ok: true, tag: "ok", value: undefined });
  assert.deepEqual({ ...err("no") }, { ok: false, tag: "error", error: "no" });
  assert.equal(err("no", "late").tag, "late");
  assert.equal(ok(1).map, ok(2).map);
});

test("a Result union narrows by isOk, isErr, ok, tag and a destructured pair", () => {
  const seen = [-1, 0, 1, 5, 10].map(lookUp).map((found) => {
    if (found.isOk()) expectTypeOf(found.value).toEqualTypeOf<Value>();
    else expectTypeOf(found.error).toEqualTypeOf<Errors>();
    if (found.isErr()) expectTypeOf(found.tag).toEqualTypeOf<"invalid" | "notFound">();
    else expectTypeOf(found.tag).toEqualTypeOf<"ok" | "cached">();
    if (found.ok) expectTypeOf(found.value).toEqualTypeOf<Value>();
    if (found.tag === "invalid") expectTypeOf(found.error).toEqualTypeOf<RangeError>();
    const [value, error] = found.pair();
    if (error) expectTypeOf(error).toEqualTypeOf<Errors>();
    else expectTypeOf(value).toEqualTypeOf<Value>();
    // @ts-expect-error: not one of its tags
    assert.ok(found.tag !== "other");
    assert.deepEqual([found.isOk(), found.isErr(), !error], [found.ok, !found.ok, found.ok]);
    assert.equal(value ?? error, found.unwrap());
    return found.tag;
  });
  assert.deepEqual(seen, ["invalid", "ok", "cached", "ok", "notFound"]);
});

test("Result accepts any tag, and Tagged requires a specific tag", () => {
  const plain = lookUp(1) as Result<Value, Errors> satisfies Ok<Value> | Err<Errors>;
  expectTypeOf(lookUp(1)).toExtend<Result<Value, Errors>>();
  assert.ok(plain.tag !== "anything");
  const list = (): Result<number[], { codes: string[] }> => plain.ok ? ok([1]) : err({ codes: [] });
  assert.deepEqual(list().unwrap(), [1]);
  expectTypeOf<Tagged<Result<1, 2>, "t">>().toEqualTypeOf<Ok<1, "t"> | Err<2, "t">>();
  // @ts-expect-error: the tag is "ok"
  ok(1) satisfies Tagged<Ok<number>, "fresh">;
});

test("match returns the union of both callbacks' types, and onErr is optional only on an Ok", () => {
  const matched = lookUp(10).match((value) => [value], (error) => "id" in error);
  expectTypeOf(matched).toEqualTypeOf<Value[] | boolean>();
  assert.equal(matched, true);
  expectTypeOf(ok(1).match((n) => `${n}`)).toEqualTypeOf<string>();
  // @ts-expect-error: it may be an Err
  assert.equal(lookUp(0).match((value) => value), "guest");
});

test("match and pair await a value or error that is a promise", async () => {
  const [later, failing] = [ok(Promise.resolve(1)), err(Promise.resolve("no"))];
  expectTypeOf(later.match((n) => `${n}`)).toEqualTypeOf<Promise<string>>();
  expectTypeOf(later.pair()).toEqualTypeOf<Promise<[value: number, error: undefined]>>();
  assert.equal(await later.match((n) => n + 1).then(String), "2");
  assert.equal(await failing.match(() => 0, (why) => why.length).then(String), "2");
  assert.deepEqual([await later.pair(), await failing.pair()], [[1, undefined], [undefined, "no"]]);
});

test("unwrap never throws, unwrapOr returns the fallback, and orThrow throws the error unwrapped", () => {
  expectTypeOf(lookUp(0).unwrap()).toEqualTypeOf<Value | Errors>();
  expectTypeOf(lookUp(0).unwrapOr(null)).toEqualTypeOf<Value | null>();
  expectTypeOf(lookUp(0).orThrow()).toEqualTypeOf<Value>();
  assert.deepEqual([lookUp(10).unwrap(), lookUp(10).unwrapOr(null)], [{ id: 10 }, null]);
  assert.deepEqual([ok(undefined).unwrapOr(1), lookUp(0).orThrow()], [undefined, "guest"]);
  const missing = lookUp(10);
  assert.throws(() => missing.orThrow(), (thrown) => thrown === missing.unwrap());
});

test("map, andThen, mapErr and orElse chain on an inferred union, and keep its tags", () => {
  const chain = (id: number) =>
    lookUp(id)
      .map((user) => user === "guest" ? 0 : user.id)
      .andThen((n) => n === 5 ? err(n, "banned") : ok(`#${n}`))
      .mapErr((error) => typeof error)
      .orElse((kind) => kind === "number" ? ok(null, "hidden") : err(false));
  expectTypeOf(chain(0))
    .toEqualTypeOf<Ok<`#${number}`, "ok"> | Ok<null, "hidden"> | Err<false, "error">>();
  assert.deepEqual([1, 5, 10].map(chain), [ok("#1"), ok(null, "hidden"), err(false)]);
  assert.deepEqual(lookUp(1).map(() => 2).mapErr(assert.fail as () => never), ok(2, "cached"));
  assert.deepEqual(lookUp(10).mapErr(() => 2), err(2, "notFound"));
});

test("Result methods type-check in generic functions", () => {
  const boxed = <T, E>(result: Result<T, E>): Result<T[], E> => result.map((value) => [value]);
  const valueOr = <T, E>(result: Result<T, E>, other: T): T => result.unwrapOr(other);
  const text = <T, E>(result: Result<T, E>): string | Promise<string> =>
    result.match(String, String);
  assert.deepEqual([boxed(ok(1)), valueOr(err(1), 2), text(ok(3))], [ok([1]), 2, "3"]);
});

test("map and andThen obey the functor and monad laws", () => {
  const result: fc.Arbitrary<Result<number, string>> = fc.oneof(
    fc.tuple(fc.integer(), fc.string()).map(([n, tag]) => ok(n, tag)),
    fc.tuple(fc.string(), fc.string()).map(([why, tag]) => err(why, tag)),
  );
  const [plain, step] = [
    fc.func<[number], number>(fc.integer()),
    fc.func<[number], Result<number, string>>(result),
  ];
  const laws = fc.property(result, fc.integer(), plain, plain, step, step, (r, n, f, g, p, q) => {
    assert.deepEqual(r.map((x) => x), r);
    assert.deepEqual(r.map(f).map(g), r.map((x) => g(f(x))));
    assert.deepEqual(ok(n).andThen(p), p(n));
    assert.deepEqual(r.andThen((x) => ok(x, r.tag)), r);
    assert.deepEqual(r.andThen(p).andThen(q), r.andThen((x) => p(x).andThen(q)));
    assert.deepEqual(r.map(f), r.andThen((x) => ok(f(x), r.tag)));
  });
  fc.assert(laws, { seed: 4, numRuns: 300 });
});

test("err infers its types as a callback, and a return annotation cannot change ok's value or tag", () => {
  const actual = ok(1 as number);
  expectTypeOf(actual.andThen(err)).toEqualTypeOf<Err<number, "error">>();
  expectTypeOf(ok("a" as string | undefined).value).toEqualTypeOf<string | undefined>();
  const list: Result<number[]> = ok([1]);
  const nothing: Result<void> = ok();
  assert.deepEqual([actual.andThen(err), list.unwrap(), nothing.ok], [err(1), [1], true]);
  // @ts-expect-error: the index would be the tag
  [1].map(err);
  // @ts-expect-error: a number is required
  expectTypeOf((): Result<number> => ok());
  // @ts-expect-error: the tag is "ok"
  expectTypeOf((): Ok<1, "saved"> => ok(1));
});
