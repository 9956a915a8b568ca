import assert from "node:assert/strict";
import { test } from "node:test";
import { generate } from "@hulla/api-openapi";
import {
  bodyWith,
  createDocument,
  list,
  MULTIPART,
  number,
  object,
  ref,
  text,
} from "#support/documents.ts";
import { generateClient, toBytes } from "#support/generated.ts";

const getWarnings = async (paths: object, more = {}) =>
  (await generate(toBytes({ openapi: "3.1.0", paths, ...more }))).warnings;
const at = (url: string) => ({ servers: [{ url }] });
const many = (operation: object) =>
  Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`/${n}`, operation]));

test("warnings of one kind are merged into one line, with a count and a few places", async () => {
  const paths = {
    ...many({ get: { requestBody: bodyWith(object({ a: text })) } }),
    "/far": { get: at("https://far.example") },
  };
  assert.deepEqual(await getWarnings(paths), [
    "GET /far has servers of its own, but will go to baseURL",
    "GET /0: its body is left out: fetch sends none with this method (200 of this kind, also at GET /1, GET /2, GET /3 and elsewhere)",
  ]);
  assert.deepEqual(await getWarnings({ "/{a}/{b}": { get: {} } }), [
    'GET /{a}/{b}: "a" in the path has no parameter, so it is taken as a string (2 of this kind)',
  ]);
});

test("an empty GET body, a repeated server and empty callbacks produce no warning", async () => {
  const root = at("https://shop.example/");
  const harmless = [
    {
      get: {
        requestBody: bodyWith(
          { ...object({}), additionalProperties: false },
          "application/x-www-form-urlencoded",
        ),
      },
    },
    { get: { requestBody: { content: { "application/json": {} } } } },
    { get: at("https://shop.example") },
    { ...root, get: {} },
    { get: { servers: [], callbacks: {} } },
  ];
  for (const item of harmless) {
    assert.deepEqual(await getWarnings(many(item), { ...root, webhooks: {} }), []);
  }
  assert.deepEqual(await getWarnings(many({ ...root, get: {} })), []);
  for (const schema of [{}, { type: "object" }, text]) {
    assert.equal(
      (await getWarnings({ "/": { get: { requestBody: bodyWith(schema) } } })).length,
      1,
    );
  }
});

test("a malformed schema produces a warning with its position, and the document is still generated", async (t) => {
  const { warnings } = await generateClient(
    t,
    createDocument({ "/": { get: {} } }, {
      Tint: { type: "object", enum: ["warm", "cold"] },
      Tints: { ...list(text), enum: ["warm", "cold"] },
      Corner: { type: "object", enum: [{ x: 0, y: "top" }] },
      Count: { type: "int" },
      Loud: { type: "String" },
      Box: {
        type: "object",
        properties: { size: number, required: ["size"] },
        allOf: ref("Tint").$ref,
      },
      Choice: { ...text, enum: "a" },
      Either: {
        oneOf: [ref("Box")],
        discriminator: { propertyName: "kind", mapping: { old: "#/components/schemas/Gone" } },
      },
    }),
    `
    expectTypeOf<[Schemas["Tint"], Schemas["Tints"]]>().toEqualTypeOf<["warm" | "cold", ("warm" | "cold")[]]>();
    expectTypeOf<Schemas["Corner"]>().toEqualTypeOf<{ x: 0; y: "top" }>();
    expectTypeOf<[Schemas["Count"], Schemas["Loud"], Schemas["Choice"]]>().toEqualTypeOf<[unknown, string, string]>();
    expectTypeOf<Schemas["Box"]>().toEqualTypeOf<{ size?: number; required?: unknown }>();`,
  );
  assert.deepEqual(
    warnings.map((line: string) => line.replaceAll("the input#/components/schemas/", "")),
    [
      "Tint: its enum has no object, so the type is ignored",
      "Tints: its enum has no list, so it is taken as that of the items",
      'Count: "int" is not a type of JSON Schema, so it is ignored',
      "Box/properties/required: it must be an object, not a list, so it is ignored",
      "Box/allOf: it must be a list, not a string, so it is ignored (2 of this kind, also at Choice/enum)",
      'Either/discriminator/mapping/old: "#/components/schemas/Gone" points to nothing: there is no "Gone"; this mapping is ignored',
    ],
  );
});

test("a parameter or multipart field that cannot be serialized as declared produces a warning", async () => {
  const thing = object({ a: text });
  const { warnings } = await generate(createDocument({
    "/": {
      post: {
        parameters: [{ name: "q", in: "query", schema: list(thing) }],
        requestBody: {
          content: {
            [MULTIPART]: {
              schema: object({ thing }),
              encoding: { thing: { contentType: "text/xml" } },
            },
          },
        },
        responses: { 200: bodyWith(text, "text/event-stream") },
      },
    },
  }));
  assert.deepEqual(warnings, [
    'POST /: "q" is a list of objects, which its style cannot write; a call with one is refused',
    'POST /: "thing" is sent as JSON, not as text/xml',
  ]);
});
