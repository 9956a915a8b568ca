import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { generate } from "@hulla/api-openapi";
import {
  carrying,
  documentOf,
  exchanging,
  list,
  number,
  object,
  ref,
  sentBy,
  text,
  WHOLE_DOCUMENT,
} from "#support/documents.ts";
import { bytesOf, folderWith, withClient } from "#support/generated.ts";

test("a request has no readOnly field and may omit a default; a response has no writeOnly field", async (t) => {
  const document = documentOf(
    { "/team": exchanging(ref("Team")), "/pet": exchanging(ref("Pet")) },
    {
      Id: { ...number, readOnly: true },
      User: object({
        id: ref("Id"),
        password: { ...text, writeOnly: true },
        role: { ...text, default: "guest" },
      }, ["id", "password"]),
      Team: object({ members: list(ref("User")) }),
      Pet: {
        oneOf: [ref("Cat"), ref("Dog")],
        discriminator: { propertyName: "kind", mapping: { cat: ref("Cat").$ref, dog: "Dog" } },
      },
      Cat: object({ id: ref("Id"), kind: text, lives: number }),
      Dog: object({ kind: text }),
    },
  );
  await withClient(
    t,
    document,
    `
    expectTypeOf<Input<"post", "/team">["body"]>().toEqualTypeOf<{ members: { password: string; role?: string }[] }>();
    expectTypeOf<Output<"post", "/team">>().toEqualTypeOf<{ members: { id: number; role?: string }[] }>();
    type Sent = Extract<Input<"post", "/pet">["body"], { kind: "cat" }>;
    expectTypeOf<Input<"post", "/pet">["body"]["kind"]>().toEqualTypeOf<"cat" | "dog">();
    expectTypeOf<keyof Sent>().toEqualTypeOf<"kind" | "lives">();
    expectTypeOf<keyof Extract<Schemas["Pet"], { kind: "cat" }>>().toEqualTypeOf<"id" | "kind" | "lives">();`,
  );
});

test("binary is a Blob, and of several media types JSON is taken", async (t) => {
  const file = { ...text, format: "binary" };
  const both = {
    required: true,
    content: {
      "application/xml": { schema: object({ a: text }) },
      "application/json": { schema: object({ b: text }) },
    },
  };
  const { rules } = await withClient(
    t,
    documentOf({
      "/both": { post: { requestBody: both, responses: { 200: both } } },
      "/upload": {
        post: {
          requestBody: carrying(
            object({
              one: file,
              many: list(file),
              open: {},
              png: { contentMediaType: "image/png" },
            }),
            "multipart/form-data",
          ),
        },
      },
      "/file": {
        get: {
          responses: {
            200: carrying(file, "application/pdf"),
            202: carrying(text, "text/plain"),
            204: {},
          },
        },
      },
    }),
    `
    expectTypeOf<Input<"post", "/both">["body"]>().toEqualTypeOf<{ b: string }>();
    expectTypeOf<Output<"post", "/both">>().toEqualTypeOf<{ b: string }>();
    expectTypeOf<Input<"post", "/upload">["body"]>().toEqualTypeOf<{ one: Blob; many: Blob[]; open: unknown; png: Blob }>();
    expectTypeOf<Output<"get", "/file">>().toEqualTypeOf<Blob | string | undefined>();`,
  );
  assert.deepEqual(rules.operations["get /file"], {
    accept: "application/pdf, text/plain",
    read: { 200: "blob", 202: "text" },
  });
});

test("the rules state a document's majority once, and then only what differs", async (t) => {
  const reading = (explode: boolean) => ({
    get: {
      parameters: [{ name: "ids", in: "query", schema: list(number), explode }, {
        name: "page",
        in: "query",
        schema: number,
      }],
      responses: { 200: carrying(list(number)) },
    },
  });
  const { client, rules } = await withClient(
    t,
    documentOf({ "/a": reading(false), "/b": reading(false), "/c": reading(true) }),
  );
  // Users commit this, so later releases must go on reading it.
  assert.deepEqual(rules, {
    defaults: { query: { explode: false } },
    operations: { "get /c": { query: { ids: {} } } },
  });
  const query = { ids: [1, 2], page: 3 };
  assert.equal(
    (await sentBy(client, "get", "/a", { query })).target,
    "/a?ids=1,2&page=3",
  );
  assert.equal(
    (await sentBy(client, "get", "/c", { query })).target,
    "/c?ids=1&ids=2&page=3",
  );
  assert.match(
    (await generate(documentOf({ "/c": reading(true) }))).code,
    /export const rules = {\n} as const;\n$/,
  );
});

test("Swagger 2.0: lists, forms, files, bodies and x-nullable", async (t) => {
  const listed = (name: string, place: string, collectionFormat?: string) => ({
    name,
    in: place,
    required: true,
    ...list(number),
    collectionFormat,
  });
  const Pet = { $ref: "#/definitions/Pet" };
  const { client, warnings } = await withClient(
    t,
    bytesOf({
      swagger: "2.0",
      definitions: { Pet: object({ name: { ...text, "x-nullable": true } }) },
      paths: {
        "/list": {
          get: {
            parameters: [
              listed("a", "query"),
              listed("b", "query", "multi"),
              listed("c", "query", "pipes"),
            ],
          },
        },
        "/tabs": { get: { parameters: [listed("a", "query", "tsv")] } },
        "/form": {
          post: { parameters: [listed("a", "formData"), listed("b", "formData", "multi")] },
        },
        "/file": {
          post: {
            produces: ["image/png"],
            parameters: [{ name: "f", in: "formData", type: "file", required: true }],
            responses: { 200: { schema: { type: "file" } } },
          },
        },
        "/pet": {
          post: {
            parameters: [{ name: "pet", in: "body", required: true, schema: Pet }],
            responses: { 200: { schema: Pet } },
          },
        },
      },
    }),
    `
    expectTypeOf<Input<"post", "/form">["body"]>().toEqualTypeOf<{ a: number[]; b: number[] }>();
    expectTypeOf<Input<"post", "/file">["body"]>().toEqualTypeOf<{ f: Blob }>();
    expectTypeOf<Output<"post", "/file">>().toEqualTypeOf<Blob>();
    expectTypeOf<Input<"post", "/pet">["body"]>().toEqualTypeOf<{ name: string | null }>();
    expectTypeOf<Output<"post", "/pet">>().toEqualTypeOf<{ name: string | null }>();`,
  );
  const [a, b, c] = [[1, 2], [3, 4], [5, 6]];
  assert.equal(
    (await sentBy(client, "get", "/list", { query: { a, b, c } })).target,
    "/list?a=1,2&b=3&b=4&c=5%7C6",
  );
  assert.equal(
    await (await sentBy(client, "post", "/form", { body: { a, b } })).body.text(),
    "a=1,2&b=3&b=4",
  );
  const upload = await (await sentBy(client, "post", "/file", { body: { f: new Blob(["leaf"]) } }))
    .body.formData();
  assert.equal(await (upload.get("f") as File).text(), "leaf");
  assert.deepEqual(warnings, [
    'GET /tabs: "a" has the collectionFormat tsv, which is not honoured',
  ]);
});

test("a document split over files, with cycles, gives the same bytes from any folder", async (t) => {
  const files = {
    "api.yaml":
      "openapi: 3.0.3\npaths:\n  /tree:\n    $ref: paths/tree.json\ncomponents:\n  schemas:\n    Tree:\n      $ref: my models/tree.yaml\n",
    "paths/tree.json": exchanging({ $ref: "../my%20models/tree.yaml" }),
    "my models/tree.yaml":
      "type: object\nrequired: [branch]\nproperties:\n  branch:\n    $ref: parts.json#/Branch\n",
    "my models/parts.json": {
      Branch: object({ trees: list({ $ref: "../api.yaml#/components/schemas/Tree" }) }),
    },
  };
  const { code } = await withClient(
    t,
    join(folderWith(t, files), "api.yaml"),
    `
    expectTypeOf<keyof Schemas>().toEqualTypeOf<"Tree" | "Branch">();
    expectTypeOf<Output<"post", "/tree">["branch"]["trees"]>().toEqualTypeOf<Schemas["Tree"][]>();`,
  );
  assert.equal((await generate(join(folderWith(t, files), "api.yaml"))).code, code);
});

test("the cycles that TypeScript refuses are written another way", async (t) => {
  const { warnings } = await withClient(
    t,
    documentOf({ "/": exchanging(ref("Json")) }, {
      Json: {
        oneOf: [text, list(ref("Json")), { type: "object", additionalProperties: ref("Json") }],
      },
      Pet: { ...object({ name: text }), oneOf: [ref("Cat")] },
      Cat: { allOf: [ref("Pet"), object({ lives: number })] },
      Loop: { anyOf: [ref("Loop"), number] },
    }),
    `
    export const json: Schemas["Json"] = [["a"], { b: ["c"] }];
    // @ts-expect-error: a number, however deep
    export const wrong: Schemas["Json"] = [[1]];
    expectTypeOf<keyof Schemas["Pet"]>().toEqualTypeOf<"name" | "lives">();
    expectTypeOf<Schemas["Loop"]>().toEqualTypeOf<number>();`,
  );
  assert.deepEqual(warnings, [
    'the schema "Loop" is composed of itself, by way of "Loop"; that part is left out',
  ]);
});

const ODD = [
  "*/ throw 1; /*",
  '"; throw 1; "',
  "'`${1}\\",
  "a\nb\u2028c\r",
  "100%",
  "%41",
  "__proto__",
  "constructor",
  "a/b~c",
  "é 名",
  "0",
  "1e3",
  "-1",
  "*/",
];

test("a document's text stays text, wherever it is", async (t) => {
  const notes = (odd: string) => ({
    title: odd,
    summary: odd,
    description: odd,
    example: odd,
    examples: [odd],
    default: odd,
  });
  const pointer = (odd: string) =>
    ref(encodeURIComponent(odd.replaceAll("~", "~0").replaceAll("/", "~1")));
  const pathOf = (odd: string) => `/${odd.replaceAll("{", "")}`;
  const paths = ODD.map((odd) => [pathOf(odd), {
    get: {
      ...notes(odd),
      operationId: odd,
      parameters: [{
        ...notes(odd),
        name: odd,
        in: "query",
        required: true,
        style: "deepObject",
        schema: pointer(odd),
      }],
      responses: { 200: { ...notes(odd), ...carrying(pointer(odd)) } },
    },
  }]);
  const schemas = ODD.map((
    odd,
  ) => [odd, { ...notes(odd), ...object({ [odd]: { ...notes(odd), ...text, enum: [odd] } }) }]);
  const program = ODD.map((odd) => {
    const [name, path] = [JSON.stringify(odd), JSON.stringify(pathOf(odd))];
    return `expectTypeOf<Output<"get", ${path}>[${name}]>().toEqualTypeOf<${name}>();
      expectTypeOf<Input<"get", ${path}>["query"][${name}][${name}]>().toEqualTypeOf<${name}>();`;
  });
  const { client } = await withClient(
    t,
    documentOf(Object.fromEntries(paths), Object.fromEntries(schemas)),
    program.join("\n"),
  );
  for (const odd of ["__proto__", "constructor", "100%", "é 名"]) {
    const { target } = await sentBy(client, "get", pathOf(odd), {
      query: { [odd]: { [odd]: odd } },
    });
    assert.deepEqual([...new URLSearchParams(target.split("?")[1])], [[`${odd}[${odd}]`, odd]]);
  }
});

test("what a call will not do gets a warning", async () => {
  const { warnings } = await generate(bytesOf({
    openapi: "3.2.0",
    servers: [{ url: "https://shop.example" }],
    webhooks: { ping: {} },
    paths: {
      "/a/{id}": {
        trace: {},
        get: {
          servers: [{ url: "https://other.example" }],
          requestBody: carrying(text),
          parameters: [{ name: "q", in: "querystring" }, {
            name: "h",
            in: "header",
            style: "matrix",
          }],
          responses: { 200: { content: { "application/jsonl": { itemSchema: text } } } },
        },
      },
    },
  }));
  assert.deepEqual(warnings, [
    "TRACE /a/{id} is left out: only get, put, post, delete, options, head, patch are served",
    "GET /a/{id} has servers of its own, but will go to baseURL",
    "webhooks are left out: the API makes those calls",
    'GET /a/{id}: the parameter "q" is left out: "in: querystring" is not supported',
    'GET /a/{id}: "id" in the path has no parameter, so it is taken as a string',
    'GET /a/{id}: "h" cannot have the style matrix there, so it has simple',
    "GET /a/{id}: its body is left out: fetch sends none with this method",
  ]);
});

test("long work says what it is doing", async () => {
  const steps: string[] = [];
  const paths = Object.fromEntries(Array.from({ length: 501 }, (_, i) => [`/${i}`, { get: {} }]));
  await generate(documentOf(paths), { onProgress: (step) => steps.push(step) });
  assert.deepEqual(steps, ["Writing the types of 501 operations"]);
});

test("the file imports no value", async () => {
  const { code } = await generate(bytesOf(WHOLE_DOCUMENT));
  assert.doesNotMatch(code, /^import (?!type )/m);
});
