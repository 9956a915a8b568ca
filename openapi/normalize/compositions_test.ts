import assert from "node:assert/strict";
import { test } from "node:test";
import { generate } from "@hulla/api-openapi";
import { createDocument, echoPath, list, number, object, ref, text } from "#support/documents.ts";
import { generateClient, toBytes } from "#support/generated.ts";

const ANY_OPERATION = { "/": { get: {} } };

test("an anyOf that only adds constraints keeps the schema's own type", async (t) => {
  const contact = object({ mail: text, phone: number }, []);
  const anyOf = [{ required: ["mail"] }, { required: ["phone"] }];
  await generateClient(
    t,
    createDocument({ "/": echoPath({ ...contact, anyOf }) }, {
      Contact: contact,
      HasMail: anyOf[0]!,
      OneOf: { ...contact, oneOf: anyOf },
      Typed: { ...contact, anyOf: anyOf.map((member) => ({ type: "object", ...member })) },
      Named: { ...contact, anyOf: [ref("HasMail"), { not: { required: ["phone"] } }] },
      Nested: { ...contact, anyOf: [{ allOf: anyOf }, { oneOf: anyOf }] },
      Empty: {
        ...contact,
        anyOf: [{ ...anyOf[0], properties: {} }, { ...anyOf[1], additionalProperties: false }],
      },
      Composed: { allOf: [ref("Contact")], anyOf },
      InPart: { allOf: [ref("Contact"), { type: "object", anyOf }] },
      Nullable: { ...contact, type: ["object", "null"], anyOf },
      Text: { ...text, anyOf: [{ format: "email" }, { maxLength: 0 }] },
      List: { ...list(text), anyOf: [{ type: "array", minItems: 2 }, { maxItems: 0 }] },
      Undeclared: { ...contact, anyOf: [anyOf[0], { required: ["fax"] }] },
      Mixed: { ...contact, anyOf: [anyOf[0], object({ fax: text })] },
      Anything: { anyOf: [text, {}] },
    }),
    `
    type Contact = { mail?: string; phone?: number };
    expectTypeOf<Input<"post", "/">["body"]>().toEqualTypeOf<Contact>();
    type Names = "OneOf" | "Typed" | "Named" | "Nested" | "Empty" | "Composed" | "InPart";
    expectTypeOf<Pick<Schemas, Names>>().toEqualTypeOf<Record<Names, Contact>>();
    expectTypeOf<Schemas["Nullable"]>().toEqualTypeOf<Contact | null>();
    expectTypeOf<[Schemas["Text"], Schemas["List"]]>().toEqualTypeOf<[string, string[]]>();
    expectTypeOf<Schemas["Undeclared"]>().toEqualTypeOf<{ fax?: unknown; mail?: string; phone?: number }>();
    expectTypeOf<Schemas["Mixed"]>().toEqualTypeOf<Contact | { fax: string }>();
    expectTypeOf<Schemas["Anything"]>().toBeUnknown();`,
  );
});

test("items beside prefixItems types the rest of the tuple", async (t) => {
  const tuple = (more: object) => ({ type: "array", prefixItems: [text], ...more });
  const { warnings } = await generateClient(
    t,
    createDocument(ANY_OPERATION, {
      Rest: tuple({ items: number }),
      Union: tuple({ items: { oneOf: [number, text] } }),
      Lists: tuple({ items: list(number) }),
      Open: tuple({ items: true }),
      Nullable: tuple({ items: number, type: ["array", "null"] }),
      Rows: list(tuple({ items: number })),
      Draft4: { type: "array", items: [text], additionalItems: number },
      Call: { oneOf: [number, tuple({ items: ref("Call") })] },
      Alone: tuple({}),
      Closed: tuple({ items: false }),
      Bounded: tuple({ items: {}, maxItems: 1 }),
      Draft4Closed: { type: "array", items: [text], additionalItems: false },
    }),
    `
    expectTypeOf<Schemas["Rest" | "Draft4"]>().toEqualTypeOf<[string, ...number[]]>();
    expectTypeOf<Schemas["Union"]>().toEqualTypeOf<[string, ...(number | string)[]]>();
    expectTypeOf<Schemas["Lists"]>().toEqualTypeOf<[string, ...number[][]]>();
    expectTypeOf<Schemas["Open"]>().toEqualTypeOf<[string, ...unknown[]]>();
    expectTypeOf<Schemas["Nullable"]>().toEqualTypeOf<[string, ...number[]] | null>();
    expectTypeOf<Schemas["Rows"]>().toEqualTypeOf<[string, ...number[]][]>();
    expectTypeOf<Schemas["Alone" | "Closed" | "Bounded" | "Draft4Closed"]>().toEqualTypeOf<[string]>();
    export const call: Schemas["Call"] = ["add", 1, ["negate", 2]];
    // @ts-expect-error: a nested call starts with its name
    export const wrong: Schemas["Call"] = ["add", [2]];`,
  );
  assert.deepEqual(warnings, []);
});

test("a list of items with no type gets a warning", async (t) => {
  const { warnings } = await generateClient(
    t,
    createDocument(ANY_OPERATION, {
      Untyped: { items: [text, number] },
      Pair: { type: "array", items: [text, number] },
    }),
    'expectTypeOf<Schemas["Untyped" | "Pair"]>().toEqualTypeOf<[string, number]>();',
  );
  assert.deepEqual(warnings, [
    'the input#/components/schemas/Untyped: its "items" is a list and it has no "type", so it is taken as a tuple; for a choice of schemas, use anyOf',
  ]);
});

test("patternProperties does not constrain the keys that match no pattern", async (t) => {
  const matching = (pattern: string, more = {}) => ({
    type: "object",
    patternProperties: { [pattern]: number },
    ...more,
  });
  await generateClient(
    t,
    createDocument(ANY_OPERATION, {
      Prefix: matching("^x-", object({ name: text })),
      Suffix: matching("\\.json$"),
      Path: matching("^\\/.*$"),
      Digits: matching("^[0-9]+$"),
      Other: matching("^[a-z]{2}$"),
      Part: { allOf: [object({ name: text }), matching("^x-")] },
      Nullable: matching("^x-", { type: ["object", "null"] }),
      Tree: { patternProperties: { "^child": ref("Tree") } },
      All: matching("^(.*)$"),
      Closed: matching("^[a-z]{2}$", { additionalProperties: false }),
      Evaluated: matching("^[a-z]{2}$", { unevaluatedProperties: false }),
      Rest: matching("^x-", { additionalProperties: text }),
    }),
    `
    export const values: Schemas["Prefix" | "Part"][] = [{ name: "a", "x-a": 1, other: true }];
    export const both = (value: Schemas["Prefix"]): Schemas["Part"] => value;
    // @ts-expect-error: a key that matches has the pattern's type
    export const wrong: Schemas["Prefix"] = { name: "a", "x-a": "1" };
    // @ts-expect-error: the name is still required
    export const nameless: Schemas["Prefix"] = {};
    expectTypeOf<[Schemas["Prefix"]["x-a"], Schemas["Suffix"]["a.json"], Schemas["Path"]["/a"], Schemas["Digits"][7]]>()
      .toEqualTypeOf<[number, number, number, number]>();
    expectTypeOf<[Schemas["Prefix"]["ax-"], Schemas["Suffix"]["a.jsonl"], Schemas["Path"]["a/"], Schemas["Digits"]["a"]]>()
      .toEqualTypeOf<[unknown, unknown, unknown, unknown]>();
    expectTypeOf<Schemas["Other"]>().toEqualTypeOf<{ [key: string]: unknown }>();
    export const nullable: Schemas["Nullable"][] = [null, { "x-a": 1, other: true }];
    export const tree: Schemas["Tree"] = { child1: { child2: {}, other: 1 } };
    expectTypeOf<Schemas["All" | "Closed" | "Evaluated"]>().toEqualTypeOf<{ [key: string]: number }>();
    expectTypeOf<Schemas["Rest"]>().toEqualTypeOf<{ [key: string]: number | string }>();`,
  );
});

test("required applies across allOf parts, and an index signature allows the named properties", async (t) => {
  await generateClient(
    t,
    createDocument({ "/": echoPath(ref("Beside")) }, {
      Base: { ...object({ name: text, id: { ...number, readOnly: true } }, []), nullable: true },
      Above: { allOf: [ref("Base")], required: ["name"] },
      Beside: { allOf: [ref("Base"), { required: ["name", "id"] }] },
      Counts: { ...object({ total: number }), additionalProperties: text },
    }),
    `
    expectTypeOf<Schemas["Above"]["name"]>().toEqualTypeOf<string>();
    expectTypeOf<Output<"post", "/">["id"]>().toEqualTypeOf<number>();
    export const body: Input<"post", "/">["body"] = { name: "a" };
    // @ts-expect-error: the name is required
    export const empty: Input<"post", "/">["body"] = {};
    export const counts: Schemas["Counts"] = { total: 1, note: "a" };`,
  );
  const { code } = await generate(
    toBytes("openapi: 3.1.0\ncomponents: { schemas: { A: { type: number, enum: [.inf] } } }"),
  );
  assert.match(code, /A: number;/);
});

test("a list of types, a composed array item and patternProperties keep every valid value", async (t) => {
  await generateClient(
    t,
    createDocument({ "/": { get: {} } }, {
      Size: { type: ["string", "null"], oneOf: [text, { type: "null" }, { const: "auto" }] },
      Grid: list({ allOf: [list(number)] }),
      Pairs: list({ enum: [[1, 2]] }),
      Labels: { ...object({ count: number }), patternProperties: { "^x-": text } },
    }),
    `
    expectTypeOf<Schemas["Size"]>().toEqualTypeOf<string | null>();
    expectTypeOf<[Schemas["Grid"], Schemas["Pairs"]]>().toEqualTypeOf<[number[][], [1, 2][]]>();
    export const labels: Schemas["Labels"] = { count: 1, "x-a": "b" };`,
  );
});
