import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { expectTypeOf } from "expect-type";
import { type Err, err, type Ok, ok, tcf } from "@hulla/control";

type Plain<T, E = Error> = Ok<T, "ok"> | Err<E, "error">;
const throwValue = (thrown: unknown): never => {
  throw thrown;
};
const nextTick = () => new Promise((done) => setTimeout(done));

const BEHAVIOURS = {
  returns: (act: () => unknown) => act(),
  throws: (act: () => unknown) => throwValue(act()),
  resolves: (act: () => unknown) => nextTick().then(act),
  rejects: (act: () => unknown) => nextTick().then(act).then(throwValue),
  "resolves as a thenable": (act: () => unknown) => ({
    then: (done: (value: unknown) => void) => void nextTick().then(act).then(done),
  }),
  "rejects as a thenable": (act: () => unknown) => ({
    then: (_: unknown, reject: (reason: unknown) => void) => void nextTick().then(act).then(reject),
  }),
};

// The runner fails a test that leaves a rejection unhandled.
for (const [tryBehaviour, inTry] of Object.entries(BEHAVIOURS)) {
  test(`tcf matches a try statement when try ${tryBehaviour}, for every kind of catch and finally`, async () => {
    for (const [catchBehaviour, inCatch] of Object.entries(BEHAVIOURS)) {
      for (const [finallyBehaviour, inFinally] of Object.entries(BEHAVIOURS)) {
        const log: string[] = [];
        const record = (text: string) => () => (log.push(text), text);
        const blocks = {
          try: () => inTry(record("try")),
          catch: (thrown: unknown) => inCatch(record(`catch ${thrown}`)),
          finally: () => inFinally(record("finally")),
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
          const actual: unknown = tcf(blocks);
          wasSync = !(actual instanceof Promise);
          return await actual;
        };
        const observe = async (
          run: () => Promise<unknown>,
        ) => [await Promise.allSettled([run()]), log.splice(0)];
        const label = `catch ${catchBehaviour}, finally ${finallyBehaviour}`;
        assert.deepEqual(await observe(expression), await observe(statement), label);
        const ran = [
          tryBehaviour,
          finallyBehaviour,
          ...tryBehaviour === "throws" ? [catchBehaviour] : [],
        ];
        assert.equal(
          wasSync,
          ran.every((behaviour) => behaviour === "returns" || behaviour === "throws"),
          label,
        );
      }
    }
  });
}

test("tcf without catch keeps an Error, and wraps any other thrown value as a cause", async () => {
  const errors = [new TypeError("a"), new DOMException("b"), runInNewContext("new Error('c')")];
  for (const error of errors) assert.equal(tcf({ try: () => throwValue(error) }).unwrap(), error);
  for (
    const thrown of ["text", 0, null, undefined, Symbol(), Object.create(null), { message: "m" }]
  ) {
    for (
      const actual of [
        tcf({ try: () => throwValue(thrown) }),
        await tcf({ try: () => Promise.reject(thrown) }),
      ]
    ) {
      assert.ok(actual.isErr() && actual.error instanceof Error);
      assert.equal(actual.error.cause, thrown);
    }
  }
});

test("tcf infers its return type from try, catch and finally, and applies custom tags", async () => {
  const one = () => Number("1");
  const asyncText = () => Promise.resolve("text");
  expectTypeOf(tcf({ try: one })).toEqualTypeOf<Plain<number>>();
  expectTypeOf(tcf({ try: asyncText })).toEqualTypeOf<Promise<Plain<string>>>();
  expectTypeOf(tcf({ try: one, finally: asyncText })).toEqualTypeOf<Promise<Plain<number>>>();
  expectTypeOf(tcf({ try: asyncText, catch: asyncText })).toEqualTypeOf<
    Promise<Plain<string, string>>
  >();
  expectTypeOf(tcf({ try: one, catch: asyncText })).toEqualTypeOf<
    Ok<number, "ok"> | Promise<Err<string, "error">>
  >();
  expectTypeOf(tcf({ try: one, catch: (e: TypeError) => e })).toEqualTypeOf<
    Plain<number, TypeError>
  >();
  expectTypeOf(tcf({ try: one, catch: (e) => [e] })).toEqualTypeOf<Plain<number, unknown[]>>();
  expectTypeOf(tcf({ try: () => throwValue(1) })).toEqualTypeOf<Plain<never>>();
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
