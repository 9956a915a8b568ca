// The shared table of media types, on a generated file. request/openapi/media_types_test.ts runs the same
// table with no generator.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bodyWith, createDocument, file, number, object, text } from "#support/documents.ts";
import { generateClient, toBytes } from "#support/generated.ts";
import { MEDIA_CASES, type MediaKind, STREAM_TYPES, toComparable } from "#support/media_types.ts";
import { serve } from "#support/server.ts";

const item = object({ n: number });
const ITEM = '{"n":1}';
const BYTES = "Blob | ArrayBuffer | ArrayBufferView";
const AMZ = "application/x-amz-json-1.1";
const FORM = "application/x-www-form-urlencoded";

/** For each kind: the result's type, the body's type, and the result of a response that contains `ITEM`. */
type Expected = Record<MediaKind, [result: string, body: string, value: unknown]>;
const asItem: Expected["json"] = ["{ n: number }", "{ n: number }", { n: 1 }];
const asString: Expected["json"] = ["string", "string", ITEM];
const asBlob: Expected["json"] = ["Blob", BYTES, { blob: ITEM }];
const SCHEMAS: [name: string, schema: object, expected: Expected][] = [
  ["an object", item, {
    json: asItem,
    otherJSON: asItem,
    text: asString,
    otherText: asBlob,
    blob: asBlob,
  }],
  ["a string", text, {
    json: ["string", "string", "tea"],
    otherJSON: ["string", "string", "tea"],
    text: asString,
    otherText: ["string", `string | ${BYTES}`, ITEM],
    blob: asBlob,
  }],
  ["a binary", file, {
    json: asBlob,
    otherJSON: asBlob,
    text: asBlob,
    otherText: asBlob,
    blob: asBlob,
  }],
];

for (const [name, schema, expected] of SCHEMAS) {
  test(`with ${name} schema, each media type is typed, sent and read as the shared table says`, async (t) => {
    const paths = MEDIA_CASES.map(([type], index) => [`/${index}`, {
      post: { requestBody: bodyWith(schema, type), responses: { 200: bodyWith(schema, type) } },
    }]);
    const lines = MEDIA_CASES.flatMap(([type, kind], index) => {
      const [result, body] = expected[kind];
      // A form, and bytes under a JSON type, are typed by their schema alone.
      const bySchema = type === FORM
        ? expected.json[1]
        : schema === file && kind === "json"
        ? "Blob"
        : body;
      return [
        `expectTypeOf<Output<"post", "/${index}">>().toEqualTypeOf<${result}>(); // ${type}`,
        `expectTypeOf<Input<"post", "/${index}">["body"]>().toEqualTypeOf<${bySchema}>(); // ${type}`,
      ];
    });
    const streamPaths = STREAM_TYPES.map((type) =>
      `"/${MEDIA_CASES.findIndex(([each]) => each === type)}"`
    );
    const { client } = await generateClient(
      t,
      createDocument(Object.fromEntries(paths)),
      `import { openapiStream } from "@hulla/api-request/openapi";
      const live = api().router({ name: "live", routes: openapiStream<paths>(rules) });
      expectTypeOf<keyof typeof live["~routes"]["post"]>().toEqualTypeOf<${
        streamPaths.join(" | ")
      }>();
      ${lines.join("\n")}`,
    );

    const echo = await serve(
      t,
      (res, { headers, body }) =>
        res.writeHead(200, { "content-type": headers["content-type"] }).end(body),
    );
    for (const [index, [type, kind]] of MEDIA_CASES.entries()) {
      const [result, , value] = expected[kind];
      const body = result === "Blob" ? new Blob([ITEM]) : value;
      const echoed = await client.with({ baseURL: echo.url }).post(`/${index}`, { body });
      assert.deepEqual([echo.last().headers["content-type"], await toComparable(echoed)], [
        type,
        value,
      ]);
    }
  });
}

test("AWS's JSON type is JSON as a chosen content type, beside another JSON type, and in an error", async (t) => {
  const content = (schemas: Record<string, object>) => ({
    required: true,
    content: Object.fromEntries(
      Object.entries(schemas).map(([type, schema]) => [type, { schema }]),
    ),
  });
  const post = {
    requestBody: content({ "application/json": number, [AMZ]: item }),
    responses: {
      200: content({ [AMZ]: item, "application/ld+json": number }),
      400: bodyWith(item, AMZ),
      404: bodyWith(number, "Application/JSON"),
    },
  };
  const { client } = await generateClient(
    t,
    createDocument({ "/": { post } }),
    `
    expectTypeOf<Output<"post", "/">>().toEqualTypeOf<{ n: number } | number>();
    () => client.post("/", { contentType: "${AMZ}", body: { n: 1 } });
    // @ts-expect-error: a string would be sent in quotes
    () => client.post("/", { contentType: "${AMZ}", body: "{}" });
    (error: unknown) => client.failed.post("/", error, 400) && expectTypeOf(error.data).toEqualTypeOf<{ n: number }>();
    (error: unknown) => client.failed.post("/", error, 404) && expectTypeOf(error.data).toEqualTypeOf<number>();`,
  );
  const server = await serve(t);
  await client.with({ baseURL: server.url }).post("/", { contentType: AMZ, body: { n: 1 } });
  assert.deepEqual([server.last().headers["content-type"], server.last().body], [AMZ, ITEM]);
});

test("a format such as SQL stays a Blob unless the document declares a string, and changes no default", async (t) => {
  const [SQL, PNG] = ["application/sql", "image/png"];
  const either = { required: true, content: { [SQL]: { schema: text }, [PNG]: { schema: file } } };
  const { client } = await generateClient(
    t,
    createDocument({
      "/either": { post: { requestBody: either, responses: { 200: either } } },
      "/base64": { get: { responses: { 200: bodyWith({ ...text, format: "byte" }, SQL) } } },
    }),
    `
    expectTypeOf<[Output<"post", "/either">, Output<"get", "/base64">]>().toEqualTypeOf<[string | Blob, Blob]>();
    expectTypeOf<Input<"post", "/either">["body"]>().toEqualTypeOf<${BYTES}>();`,
  );
  const echo = await serve(
    t,
    (res, { headers, body }) =>
      res.writeHead(200, { "content-type": headers["content-type"] }).end(body),
  );
  const { post } = client.with({ baseURL: echo.url });
  assert.equal(await post("/either", { contentType: SQL, body: "SELECT 1" }), "SELECT 1");
  assert.deepEqual(
    await toComparable(await post("/either", { body: new Blob(["png"], { type: PNG }) })),
    { blob: "png" },
  );

  const get = { produces: [SQL], responses: { 200: { description: "A dump" } } };
  await generateClient(
    t,
    toBytes({ swagger: "2.0", paths: { "/": { get } } }),
    'expectTypeOf<Output<"get", "/">>().toEqualTypeOf<Blob>();',
  );
});

test("AWS's JSON type does not replace a form, text or another JSON type as the default body", async (t) => {
  const others = [[FORM, { n: 1 }], ["text/plain", "tea"], ["application/ld+json", {
    n: 1,
  }]] as const;
  const paths = others.map(([type], index) => [`/${index}`, {
    post: { requestBody: { content: { [AMZ]: { schema: number }, [type]: { schema: item } } } },
  }]);
  const calls = others.map(([, body], index) =>
    `client.with({ baseURL }).post("/${index}", { body: ${JSON.stringify(body)} })`
  );
  const { send } = await generateClient(
    t,
    createDocument(Object.fromEntries(paths)),
    `export const send = async (baseURL: string) => { await ${calls.join("; await ")}; };`,
  );
  const server = await serve(t);
  await send(server.url);
  assert.deepEqual(
    server.received.map(({ headers }) => headers["content-type"]),
    others.map(([type]) => type),
  );
});

test("a misspelled form type takes bytes", async (t) => {
  const requestBody = bodyWith(item, "multipart/x-www-form-urlencoded");
  await generateClient(
    t,
    createDocument({ "/": { post: { requestBody } } }),
    `expectTypeOf<Input<"post", "/">["body"]>().toEqualTypeOf<${BYTES}>();`,
  );
});
