import assert from "node:assert/strict";
import { test } from "node:test";
import { generate } from "@hulla/api-openapi";
import {
  carrying,
  documentOf,
  exchanging,
  file,
  FORM,
  list,
  MULTIPART,
  number,
  object,
  ref,
  sentBy,
  text,
} from "#support/documents.ts";
import { bytesOf, withClient } from "#support/generated.ts";
import { serve } from "../../examples/loopback.ts";

const posting = (requestBody: object) => ({ post: { requestBody } });

test("a discriminator narrows its union, and changes no other use of a schema", async (t) => {
  const discriminator = { propertyName: "kind" };
  await withClient(
    t,
    documentOf({ "/": exchanging(ref("Pet")) }, {
      Pet: { oneOf: [ref("Dog"), ref("Cat"), ref("Fish")], discriminator },
      Base: { ...object({ kind: text }), discriminator, example: { allOf: ["a", "b"] } },
      Dog: object({ kind: { enum: ["dog"] } }),
      Cat: { allOf: [ref("Base"), object({ lives: number })] },
      Fish: object({ fins: number }),
      Owner: object({
        pet: { description: "Any", allOf: [ref("Base")] },
        other: { ...ref("Base"), nullable: true },
      }),
    }),
    `
    expectTypeOf<Schemas["Pet"]["kind"]>().toEqualTypeOf<"dog" | "Cat" | "Fish" | undefined>();
    expectTypeOf<Schemas["Owner"]>().toEqualTypeOf<{ pet: { kind: string }; other: { kind: string } | null }>();`,
  );
});

test("required reaches the properties of other parts, and an index signature admits named ones", async (t) => {
  await withClient(
    t,
    documentOf({ "/": exchanging(ref("Beside")) }, {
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
    bytesOf("openapi: 3.1.0\ncomponents: { schemas: { A: { type: number, enum: [.inf] } } }"),
  );
  assert.match(code, /A: number;/);
});

test("a field is a Blob only where a file can be sent", async (t) => {
  const upload = object({ file, tags: { additionalProperties: text } });
  const { client } = await withClient(
    t,
    documentOf({
      "/either": posting({
        required: true,
        content: { "application/json": { schema: upload }, [MULTIPART]: { schema: upload } },
      }),
      "/json": exchanging(ref("Signed")),
      "/form": posting(carrying(object({ file }), FORM)),
    }, { Signed: object({ file, token: { ...text, contentMediaType: "application/jwt" } }) }),
    `
    expectTypeOf<Input<"post", "/either">["body"]>().toEqualTypeOf<{ file: Blob; tags: { [key: string]: string } }>();
    expectTypeOf<Output<"post", "/json">>().toEqualTypeOf<{ file: string; token: string }>();
    expectTypeOf<Input<"post", "/form">["body"]>().toEqualTypeOf<{ file: string }>();`,
  );
  const { body } = await sentBy(client, "post", "/either", {
    body: { file: new Blob(["leaf"]), tags: {} },
  });
  assert.equal(await ((await body.formData()).get("file") as File).text(), "leaf");

  const paths = { "/": posting(carrying(object({ note: {} }), MULTIPART)) };
  assert.match((await generate(bytesOf({ openapi: "3.0.3", paths }))).code, /note: unknown;/);
});

test("a form's unlisted fields keep the standard style, and a form may be given as text", async (t) => {
  const deep = { style: "deepObject" };
  const { client } = await withClient(
    t,
    documentOf({
      "/deep": posting({
        content: {
          [FORM]: {
            schema: object({ a: list(text), b: list(text) }),
            encoding: { a: deep, b: deep },
          },
        },
      }),
      "/open": posting(carrying({ additionalProperties: list(text) }, FORM)),
      "/text": posting(carrying(text, FORM)),
    }),
  );
  const sent = async (path: string, body: unknown) =>
    decodeURIComponent(await (await sentBy(client, "post", path, { body })).body.text());
  assert.equal(await sent("/deep", { a: ["x"] }), "a[0]=x");
  assert.equal(await sent("/open", { a: ["x", "y"] }), "a=x&a=y");
  assert.equal(await sent("/text", "a=1"), "a=1");
});

test("what is declared a string is one, whatever type the server gives it", async (t) => {
  const { client } = await withClient(
    t,
    documentOf({
      "/": {
        get: { responses: { 200: carrying(text, "*/*"), 400: carrying(text, "text/plain") } },
      },
    }),
    `expectTypeOf<Output<"get", "/">>().toEqualTypeOf<string>();`,
  );
  const answer = async (body: string, type: string, status = 200) => {
    await using server = serve(() =>
      new Response(body, { status, headers: { "content-type": type } })
    );
    return await client.with({ baseURL: server.url }).get("/").catch((
      { data }: { data: unknown },
    ) => data);
  };
  assert.equal(await answer("hello", "application/octet-stream"), "hello");
  assert.equal(await answer("hello", "application/json"), "hello");
  assert.equal(await answer('"hello"', "application/json"), "hello");
  assert.equal(await answer("123", "text/plain", 400), "123");
});

test("a Swagger download is a Blob with no schema, and its errors are JSON", async (t) => {
  const responses = { 200: { description: "" }, 404: { schema: object({ why: text }) } };
  await withClient(
    t,
    bytesOf({
      swagger: "2.0",
      paths: { "/": { get: { produces: ["application/pdf"], responses } } },
    }),
    `
    expectTypeOf<Output<"get", "/">>().toEqualTypeOf<Blob>();
    export const why = (error: unknown): string => client.failed.get("/", error, 404) ? error.data.why : "";`,
  );
});

test("operations beside a path item's $ref join those that it points to", async (t) => {
  const shared = {
    get: {},
    parameters: [{ name: "q", in: "query", required: true, schema: number }],
  };
  await withClient(
    t,
    bytesOf({
      "openapi": "3.1.0",
      "x-item": shared,
      "paths": { "/": { $ref: "#/x-item", post: {} } },
    }),
    `
    expectTypeOf<Input<"get", "/">["query"]>().toEqualTypeOf<{ q: number }>();
    expectTypeOf<Input<"post", "/">["query"]>().toEqualTypeOf<{ q: number }>();`,
  );
});

test("a value that cannot be written or read as declared gets a warning", async () => {
  const thing = object({ a: text });
  const { warnings } = await generate(documentOf({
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
        responses: { 200: carrying(text, "text/event-stream") },
      },
    },
  }));
  assert.deepEqual(warnings, [
    'POST /: "q" is a list of objects, which its style cannot write; a call with one is refused',
    'POST /: "thing" is sent as JSON, not as text/xml',
  ]);
});
