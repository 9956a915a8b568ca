import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { expectTypeOf } from "expect-type";
import { type Err, err, type Ok, ok, tcf } from "@hulla/control";

type Plain<T, E = Error> = Ok<T, "ok"> | Err<E, "error">;
const fail = (thrown: unknown): never => {
  throw thrown;
};
const later = () => new Promise((done) => setTimeout(done));

const WAYS = {
  returns: (act: () => unknown) => act(),
  throws: (act: () => unknown) => fail(act()),
  resolves: (act: () => unknown) => later().then(act),
  rejects: (act: () => unknown) => later().then(act).then(fail),
  "resolves as a thenable": (act: () => unknown) => ({
    then: (done: (value: unknown) => void) => void later().then(act).then(done),
  }),
  "rejects as a thenable": (act: () => unknown) => ({
    then: (_: unknown, failed: (reason: unknown) => void) => void later().then(act).then(failed),
  }),
};

// The runner fails a test that leaves a rejection unhandled.
for (const [tryWay, inTry] of Object.entries(WAYS)) {
  test(`where try ${tryWay}, tcf does as the statement does, whatever catch and finally do`, async () => {
    for (const [catchWay, inCatch] of Object.entries(WAYS)) {
      for (const [finallyWay, inFinally] of Object.entries(WAYS)) {
        const log: string[] = [];
        const note = (text: string) => () => (log.push(text), text);
        const blocks = {
          try: () => inTry(note("try")),
          catch: (thrown: unknown) => inCatch(note(`catch ${thrown}`)),
          finally: () => inFinally(note("finally")),
        };
        const statement = async () => {
          try {
            return ok(await blocks.try());
          } catch (thrown) {
            return err(await blocks.catch(thrown));
          } finally {
            await blocks.finally();
          }
        };
        let wasSync = true;
        const expression = async () => {
          const made: unknown = tcf(blocks);
          wasSync = !(made instanceof Promise);
          return await made;
        };
        const observe = async (
          run: () => Promise<unknown>,
        ) => [await Promise.allSettled([run()]), log.splice(0)];
        const label = `catch ${catchWay}, finally ${finallyWay}`;
        assert.deepEqual(await observe(expression), await observe(statement), label);
        const ran = [tryWay, finallyWay, ...tryWay === "throws" ? [catchWay] : []];
        assert.equal(wasSync, ran.every((way) => way === "returns" || way === "throws"), label);
      }
    }
  });
}

test("with no catch, an Error is kept and anything else becomes a cause", async () => {
  const errors = [new TypeError("a"), new DOMException("b"), runInNewContext("new Error('c')")];
  for (const error of errors) assert.equal(tcf({ try: () => fail(error) }).unwrap(), error);
  for (
    const thrown of ["text", 0, null, undefined, Symbol(), Object.create(null), { message: "m" }]
  ) {
    for (
      const made of [
        tcf({ try: () => fail(thrown) }),
        await tcf({ try: () => Promise.reject(thrown) }),
      ]
    ) {
      assert.ok(made.isErr() && made.error instanceof Error);
      assert.equal(made.error.cause, thrown);
    }
  }
});

test("the type follows the three functions, and the tags are kept", async () => {
  const one = () => Number("1");
  const soon = () => Promise.resolve("text");
  expectTypeOf(tcf({ try: one })).toEqualTypeOf<Plain<number>>();
  expectTypeOf(tcf({ try: soon })).toEqualTypeOf<Promise<Plain<string>>>();
  expectTypeOf(tcf({ try: one, finally: soon })).toEqualTypeOf<Promise<Plain<number>>>();
  expectTypeOf(tcf({ try: soon, catch: soon })).toEqualTypeOf<Promise<Plain<string, string>>>();
  expectTypeOf(tcf({ try: one, catch: soon })).toEqualTypeOf<
    Ok<number, "ok"> | Promise<Err<string, "error">>
  >();
  expectTypeOf(tcf({ try: one, catch: (e: TypeError) => e })).toEqualTypeOf<
    Plain<number, TypeError>
  >();
  expectTypeOf(tcf({ try: one, catch: (e) => [e] })).toEqualTypeOf<Plain<number, unknown[]>>();
  expectTypeOf(tcf({ try: () => fail(1) })).toEqualTypeOf<Plain<never>>();
  const parsed = tcf({ try: () => JSON.parse("1") });
  expectTypeOf(parsed.ok).toEqualTypeOf<boolean>();
  expectTypeOf(parsed.orThrow()).toBeAny();

  const tags = { tagOk: "yes", tagError: "no" } as const;
  const tagged = tcf({ try: one, ...tags });
  expectTypeOf(tagged).toEqualTypeOf<Ok<number, "yes"> | Err<Error, "no">>();
  assert.deepEqual([tagged.tag, (await tcf({ try: () => Promise.reject(1), ...tags })).tag], [
    "yes",
    "no",
  ]);
});
