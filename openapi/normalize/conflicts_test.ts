import assert from "node:assert/strict";
import { test } from "node:test";
import {
  bodyWith,
  createDocument,
  echoPath,
  list,
  number,
  object,
  ref,
  text,
} from "#support/documents.ts";
import { generateClient } from "#support/generated.ts";

const withSuccess = (success: boolean, more = {}) =>
  object({ success: { type: "boolean", enum: [success] }, ...more });

test("where the parts of an allOf disagree, the later part wins, with a warning", async (t) => {
  const failure = { allOf: [ref("Single"), ref("Failure")] };
  const { warnings } = await generateClient(
    t,
    createDocument({
      "/zone": { get: { responses: { 200: bodyWith(ref("Single")), "4XX": bodyWith(failure) } } },
    }, {
      Common: withSuccess(true, { messages: list(text) }),
      Single: { allOf: [ref("Common"), object({ result: object({ id: text }) }, [])] },
      Failure: withSuccess(false, {
        errors: list(number),
        result: { type: "object", nullable: true, enum: [null] },
      }),
    }),
    `
    export const read = (error: unknown) => {
      if (!client.failed.get("/zone", error, "4XX")) return;
      const { success, result, errors, messages } = error.data;
      expectTypeOf({ success, result, errors, messages })
        .toEqualTypeOf<{ success: false; result: null; errors: number[]; messages: string[] }>();
    };
    expectTypeOf<Output<"get", "/zone">["success"]>().toEqualTypeOf<true>();`,
  );
  assert.deepEqual(warnings, [
    'GET /zone: the parts of an allOf disagree on "success", so the later part wins (2 of this kind)',
  ]);
});

test("the later part wins for any disagreement that would be never, wherever it is declared", async (t) => {
  await generateClient(
    t,
    createDocument({ "/": echoPath(ref("Stamped")) }, {
      Yes: withSuccess(true),
      No: withSuccess(false),
      Own: { allOf: [ref("Yes")], ...withSuccess(false) },
      BesideRef: { ...ref("Yes"), ...withSuccess(false) },
      Again: { allOf: [ref("Own"), ref("Yes")] },
      Kept: { allOf: [ref("Own"), ref("No")] },
      Optional: { allOf: [ref("Yes"), { properties: { success: { const: false } } }] },
      Required: {
        allOf: [{ properties: { success: { const: true } } }, ref("No")],
        required: ["success"],
      },
      Union: {
        allOf: [
          { oneOf: [withSuccess(true, { a: text }), withSuccess(true, { b: text })] },
          ref("No"),
        ],
      },
      Types: {
        allOf: [object({ "id": text, "100%": text }), object({ "id": number, "100%": number })],
      },
      Nested: {
        allOf: [object({ state: withSuccess(true, { at: text }) }), object({ state: ref("No") })],
      },
      Value: { allOf: [{ enum: ["a", "b"] }, { enum: ["c"] }] },
      Open: {
        allOf: [{ ...withSuccess(true, { n: number }), additionalProperties: true }, ref("No")],
      },
      Tree: withSuccess(true, { failed: list({ allOf: [ref("Tree"), ref("No")] }) }),
      Stamped: { allOf: [withSuccess(true, { id: { ...text, readOnly: true } }), ref("No")] },
    }),
    `
    type Names = "Own" | "BesideRef" | "Kept" | "Optional" | "Required" | "Union" | "Open";
    expectTypeOf<{ [Name in Names]: Schemas[Name]["success"] }>().toEqualTypeOf<Record<Names, false>>();
    expectTypeOf<Schemas["Again"]["success"]>().toEqualTypeOf<true>();
    export const union: Schemas["Union"][] = [{ success: false, a: "" }, { success: false, b: "" }];
    // @ts-expect-error: the earlier part still requires it
    export const missing: Schemas["Optional"] = {};
    expectTypeOf<Schemas["Types"]["id" | "100%"] | Schemas["Open"]["n"]>().toEqualTypeOf<number>();
    expectTypeOf<Schemas["Nested"]["state"]["success" | "at"]>().toEqualTypeOf<false | string>();
    expectTypeOf<Schemas["Value"]>().toEqualTypeOf<"c">();
    expectTypeOf<Schemas["Tree"]["failed"][0]["failed"][0]["success"]>().toEqualTypeOf<false>();
    export const body: Input<"post", "/">["body"] = { success: false };
    expectTypeOf<Output<"post", "/">["id"]>().toEqualTypeOf<string>();`,
  );
});

test("a part that narrows another, or forbids a property, is not an allOf conflict", async (t) => {
  const kind = (...values: string[]) => object({ kind: { enum: values } });
  const { warnings, code } = await generateClient(
    t,
    createDocument({ "/": { get: {} } }, {
      Narrowed: { allOf: [object({ kind: text }), kind("a", "b"), kind("b", "c")] },
      Member: { allOf: [{ oneOf: [kind("a"), kind("b")] }, kind("b")] },
      Integer: { allOf: [object({ n: { type: "number" } }), object({ n: number })] },
      Null: {
        allOf: [object({ n: { ...number, nullable: true } }), object({ n: { type: "null" } })],
      },
      Listed: { allOf: [object({ result: list(text) }), object({ result: { type: "object" } })] },
      Forbidden: { allOf: [object({ a: text }, []), object({ a: false }, [])] },
    }),
    `
    expectTypeOf<Schemas["Narrowed" | "Member"]["kind"]>().toEqualTypeOf<"b">();
    expectTypeOf<Schemas["Null"]["n"]>().toEqualTypeOf<null>();
    // @ts-expect-error: the later part forbids it
    export const forbidden: Schemas["Forbidden"] = { a: "" };`,
  );
  assert.deepEqual(warnings, []);
  assert.doesNotMatch(code, /Overridden/);
});

test("in an allOf, a later `null` overrides a map that has no `type`", async (t) => {
  await generateClient(
    t,
    createDocument({ "/": { get: {} } }, {
      Failed: {
        allOf: [
          object({
            labels: { additionalProperties: text },
            sizes: { patternProperties: { ".*": number } },
          }),
          object({ labels: { enum: [null] }, sizes: { enum: [null] } }),
        ],
      },
    }),
    'export const value: Schemas["Failed"] = { labels: null, sizes: null };',
  );
});
