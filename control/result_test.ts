import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { expectTypeOf } from "expect-type";
import { type Err, err, type Ok, ok, result } from "@hulla/control";

const error = new RangeError("Empty");
const check = (text: string) => text || error;

test("result returns an Err for an Error from any realm, and an Ok for other values", () => {
  expectTypeOf(result(check("a"))).toEqualTypeOf<Ok<string, "ok"> | Err<RangeError, "error">>();
  assert.deepEqual([result(check("a")), result(check(""))], [ok("a"), err(error)]);
  assert.equal(result(runInNewContext("new Error()")).ok, false);
  assert.equal(result({ name: "Error", message: "Only alike" }).ok, true);
});

test("result returns a promise for a promise, and turns a rejection into an Err", async () => {
  const pending = result(Promise.resolve<string | Error>(error), { tagError: "no" });
  expectTypeOf(pending).toEqualTypeOf<Promise<Ok<string, "ok"> | Err<Error, "no">>>();
  assert.deepEqual(await pending, err(error, "no"));
  assert.deepEqual(await result(Promise.reject(error)), err(error));
});

test("result uses the isError option, and narrows both types if it is a type guard", () => {
  const reply = { code: 404 } as { code: number } | string;
  const guarded = result(reply, { isError: (value) => typeof value === "object", tagOk: "text" });
  expectTypeOf(guarded).toEqualTypeOf<Ok<string, "text"> | Err<{ code: number }, "error">>();
  assert.deepEqual(guarded, err({ code: 404 }));
  const tested = result(Number("1"), { isError: (n) => n < 0, tagOk: "fine" });
  expectTypeOf(tested).toEqualTypeOf<Ok<number, "fine"> | Err<number, "error">>();
  assert.deepEqual(tested, ok(1, "fine"));
});

test("result does not treat a plain object with name and message as an Error", () => {
  type Letter = { name: string; message: string };
  const actual = result({ name: "ada", message: "Hello" } as Letter | RangeError);
  expectTypeOf(actual).toEqualTypeOf<Ok<Letter, "ok"> | Err<RangeError, "error">>();
  assert.equal(actual.ok, true);
});
