import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { generate } from "@hulla/api-openapi";
import {
  bodyWith,
  captureRequest,
  createDocument,
  echoPath,
  FULL_DOCUMENT,
  list,
  number,
  object,
  ref,
  text,
} from "#support/documents.ts";
import { folderWith, generateClient, toBytes } from "#support/generated.ts";

test("a request has no readOnly field and may omit a default; a response has no writeOnly field", async (t) => {
  const document = createDocument(
    { "/team": echoPath(ref("Team")), "/pet": echoPath(ref("Pet")) },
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
  await generateClient(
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

test("a binary schema is a Blob, and JSON is preferred among several media types", async (t) => {
  const file = { ...text, format: "binary" };
  const both = {
    required: true,
    content: {
      "application/xml": { schema: object({ a: text }) },
      "application/json": { schema: object({ b: text }) },
    },
  };
  const { rules } = await generateClient(
    t,
    createDocument({
      "/both": { post: { requestBody: both, responses: { 200: both } } },
      "/upload": {
        post: {
          requestBody: bodyWith(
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
            200: bodyWith(file, "application/pdf"),
            202: bodyWith(text, "text/plain"),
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

test("the rules have the most common settings as defaults, and only the differences for each operation", async (t) => {
  const listPath = (explode: boolean) => ({
    get: {
      parameters: [{ name: "ids", in: "query", schema: list(number), explode }, {
        name: "page",
        in: "query",
        schema: number,
      }],
      responses: { 200: bodyWith(list(number)) },
    },
  });
  const { client, rules } = await generateClient(
    t,
    createDocument({ "/a": listPath(false), "/b": listPath(false), "/c": listPath(true) }),
  );
  // Users commit the rules, so later releases must keep reading this format.
  assert.deepEqual(rules, {
    defaults: { query: { explode: false } },
    operations: { "get /c": { query: { ids: {} } } },
  });
  const query = { ids: [1, 2], page: 3 };
  assert.equal(
    (await captureRequest(client, "get", "/a", { query })).target,
    "/a?ids=1,2&page=3",
  );
  assert.equal(
    (await captureRequest(client, "get", "/c", { query })).target,
    "/c?ids=1&ids=2&page=3",
  );
  assert.match(
    (await generate(createDocument({ "/c": listPath(true) }))).code,
    /export const rules = {\n} as const;\n$/,
  );
});

test("Swagger 2.0's array parameters, forms, files, bodies and x-nullable are converted", async (t) => {
  const arrayParameter = (name: string, location: string, collectionFormat?: string) => ({
    name,
    in: location,
    required: true,
    ...list(number),
    collectionFormat,
  });
  const Pet = { $ref: "#/definitions/Pet" };
  const { client, warnings } = await generateClient(
    t,
    toBytes({
      swagger: "2.0",
      definitions: { Pet: object({ name: { ...text, "x-nullable": true } }) },
      paths: {
        "/list": {
          get: {
            parameters: [
              arrayParameter("a", "query"),
              arrayParameter("b", "query", "multi"),
              arrayParameter("c", "query", "pipes"),
            ],
          },
        },
        "/tabs": { get: { parameters: [arrayParameter("a", "query", "tsv")] } },
        "/form": {
          post: {
            parameters: [arrayParameter("a", "formData"), arrayParameter("b", "formData", "multi")],
          },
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
    (await captureRequest(client, "get", "/list", { query: { a, b, c } })).target,
    "/list?a=1,2&b=3&b=4&c=5%7C6",
  );
  assert.equal(
    await (await captureRequest(client, "post", "/form", { body: { a, b } })).body.text(),
    "a=1,2&b=3&b=4",
  );
  const upload =
    await (await captureRequest(client, "post", "/file", { body: { f: new Blob(["leaf"]) } }))
      .body.formData();
  assert.equal(await (upload.get("f") as File).text(), "leaf");
  assert.deepEqual(warnings, [
    'GET /tabs: "a" has the collectionFormat tsv, which is not honoured',
  ]);
});

test("a multi-file document with cycles generates the same code from any folder", async (t) => {
  const files = {
    "api.yaml":
      "openapi: 3.0.3\npaths:\n  /tree:\n    $ref: paths/tree.json\ncomponents:\n  schemas:\n    Tree:\n      $ref: my models/tree.yaml\n",
    "paths/tree.json": echoPath({ $ref: "../my%20models/tree.yaml" }),
    "my models/tree.yaml":
      "type: object\nrequired: [branch]\nproperties:\n  branch:\n    $ref: parts.json#/Branch\n",
    "my models/parts.json": {
      Branch: object({ trees: list({ $ref: "../api.yaml#/components/schemas/Tree" }) }),
    },
  };
  const { code } = await generateClient(
    t,
    join(folderWith(t, files), "api.yaml"),
    `
    expectTypeOf<keyof Schemas>().toEqualTypeOf<"Tree" | "Branch">();
    expectTypeOf<Output<"post", "/tree">["branch"]["trees"]>().toEqualTypeOf<Schemas["Tree"][]>();`,
  );
  assert.equal((await generate(join(folderWith(t, files), "api.yaml"))).code, code);
});

test("recursive schemas that TypeScript would reject are rewritten so that they compile", async (t) => {
  const { warnings } = await generateClient(
    t,
    createDocument({ "/": echoPath(ref("Json")) }, {
      Json: {
        oneOf: [text, list(ref("Json")), { type: "object", additionalProperties: ref("Json") }],
      },
      Pet: { ...object({ name: text }), oneOf: [ref("Cat")] },
      Cat: { allOf: [ref("Pet"), object({ lives: number })] },
      Loop: { anyOf: [ref("Loop"), number] },
    }),
    `
    export const json: Schemas["Json"] = [["a"], { b: ["c"] }];
    // @ts-expect-error: a number is invalid at any depth
    export const wrong: Schemas["Json"] = [[1]];
    expectTypeOf<keyof Schemas["Pet"]>().toEqualTypeOf<"name" | "lives">();
    expectTypeOf<Schemas["Loop"]>().toEqualTypeOf<number>();`,
  );
  assert.deepEqual(warnings, [
    'the schema "Loop" is composed of itself, by way of "Loop"; that part is left out',
  ]);
});

const AWKWARD_STRINGS = [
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

test("special characters in names, paths and descriptions are escaped in the generated code", async (t) => {
  const annotations = (awkward: string) => ({
    title: awkward,
    summary: awkward,
    description: awkward,
    example: awkward,
    examples: [awkward],
    default: awkward,
  });
  const pointer = (awkward: string) =>
    ref(encodeURIComponent(awkward.replaceAll("~", "~0").replaceAll("/", "~1")));
  const toPath = (awkward: string) => `/${awkward.replaceAll("{", "")}`;
  const paths = AWKWARD_STRINGS.map((awkward) => [toPath(awkward), {
    get: {
      ...annotations(awkward),
      operationId: awkward,
      parameters: [{
        ...annotations(awkward),
        name: awkward,
        in: "query",
        required: true,
        style: "deepObject",
        schema: pointer(awkward),
      }],
      responses: { 200: { ...annotations(awkward), ...bodyWith(pointer(awkward)) } },
    },
  }]);
  const schemas = AWKWARD_STRINGS.map((
    awkward,
  ) => [awkward, {
    ...annotations(awkward),
    ...object({ [awkward]: { ...annotations(awkward), ...text, enum: [awkward] } }),
  }]);
  const program = AWKWARD_STRINGS.map((awkward) => {
    const [name, path] = [JSON.stringify(awkward), JSON.stringify(toPath(awkward))];
    return `expectTypeOf<Output<"get", ${path}>[${name}]>().toEqualTypeOf<${name}>();
      expectTypeOf<Input<"get", ${path}>["query"][${name}][${name}]>().toEqualTypeOf<${name}>();`;
  });
  const { client } = await generateClient(
    t,
    createDocument(Object.fromEntries(paths), Object.fromEntries(schemas)),
    program.join("\n"),
  );
  for (const awkward of ["__proto__", "constructor", "100%", "é 名"]) {
    const { target } = await captureRequest(client, "get", toPath(awkward), {
      query: { [awkward]: { [awkward]: awkward } },
    });
    assert.deepEqual([...new URLSearchParams(target.split("?")[1])], [[
      `${awkward}[${awkward}]`,
      awkward,
    ]]);
  }
});

test("each unsupported feature produces a warning", async () => {
  const { warnings } = await generate(toBytes({
    openapi: "3.2.0",
    servers: [{ url: "https://shop.example" }],
    webhooks: { ping: {} },
    paths: {
      "/a/{id}": {
        trace: {},
        get: {
          servers: [{ url: "https://other.example" }],
          requestBody: bodyWith(text),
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

test("onProgress is called for a document with many operations", async () => {
  const steps: string[] = [];
  const paths = Object.fromEntries(Array.from({ length: 501 }, (_, i) => [`/${i}`, { get: {} }]));
  await generate(createDocument(paths), { onProgress: (step) => steps.push(step) });
  assert.deepEqual(steps, ["Writing the types of 501 operations"]);
});

test("the generated file has no run-time imports", async () => {
  const { code } = await generate(toBytes(FULL_DOCUMENT));
  assert.doesNotMatch(code, /^import (?!type )/m);
});
