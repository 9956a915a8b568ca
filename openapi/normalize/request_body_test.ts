import assert from "node:assert/strict";
import { test } from "node:test";
import {
  carrying,
  documentOf,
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
import { type Owner, serve } from "#support/server.ts";

const [STEPS, MERGE] = ["application/json-patch+json", "application/merge-patch+json"];
const offering = (schemas: Record<string, object>) => ({
  required: true,
  content: Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }])),
});

test("contentType picks one of several media types, and types the body by it", async (t) => {
  const lamp = object({ watts: number, tags: list(text) }, []);
  const several = offering({
    [STEPS]: list(object({ op: text })),
    [MERGE]: lamp,
    "application/*+json": lamp,
    "application/xml": lamp,
    [FORM]: lamp,
    [MULTIPART]: lamp,
    "image/png": file,
  });
  Object.assign(several.content[FORM]!, { encoding: { tags: { explode: false } } });
  const { client } = await withClient(
    t,
    documentOf({
      "/lamp": { patch: { requestBody: several } },
      "/alike": {
        patch: { requestBody: offering({ [STEPS]: lamp, [MERGE]: lamp, "text/plain": text }) },
      },
      "/lone": { patch: { requestBody: carrying(lamp) } },
    }),
    `
    import { mutation } from "@hulla/api-query";
    export const calls = () => [
      client.patch("/lamp", { body: [{ op: "add" }] }),
      client.patch("/lamp", { contentType: "${STEPS}", body: [{ op: "add" }] }),
      client.patch("/lamp", { contentType: "${MERGE}", body: { watts: 9 } }),
      client.patch("/lamp", { contentType: "application/xml", body: "<lamp/>" }),
      client.patch("/lamp", { contentType: "image/png", body: new Uint8Array() }),
      // @ts-expect-error: that is not the default's body
      client.patch("/lamp", { body: { watts: 9 } }),
      // @ts-expect-error: nor this type's
      client.patch("/lamp", { contentType: "${MERGE}", body: [{ op: "add" }] }),
      // @ts-expect-error: it is not offered
      client.patch("/lamp", { contentType: "text/csv", body: "" }),
      // @ts-expect-error: a pattern is no type
      client.patch("/lamp", { contentType: "application/*+json", body: {} }),
      // @ts-expect-error: there is no choice
      client.patch("/lone", { contentType: "${MERGE}", body: {} }),
    ];
    export const forward = <P extends "/lamp" | "/lone">(path: P, ...args: InferArgs<Client, "patch", P>) => client.patch(path, ...args);
    // Code that reads a body still has the default's type.
    expectTypeOf<Input<"patch", "/lamp">["body"]>().toEqualTypeOf<{ op: string }[]>();
    const { mutationFn } = api().router({ name: "a", routes: openapi<paths>(rules), adapters: { mutation } }).mutation.patch("/alike");
    type Variables = Parameters<typeof mutationFn>[0];
    expectTypeOf<Variables["body"]["watts"]>().toEqualTypeOf<number | undefined>();
    expectTypeOf<Variables["contentType"]>().toEqualTypeOf<"${STEPS}" | "${MERGE}" | undefined>();`,
  );
  const sent = async (contentType: unknown, body: unknown) => {
    const arrived = (await sentBy(client, "patch", "/lamp", { contentType, body })).body;
    return `${arrived.headers.get("content-type")!.split(";")[0]} ${await arrived.text()}`;
  };
  const value = { watts: 9, tags: ["a", "b"] };
  assert.equal(await sent(undefined, [{ op: "add" }]), `${STEPS} [{"op":"add"}]`);
  assert.equal(await sent(MERGE, value), `${MERGE} {"watts":9,"tags":["a","b"]}`);
  assert.equal(await sent(FORM, value), `${FORM} watts=9&tags=a,b`);
  assert.match(await sent(MULTIPART, value), /^multipart\/form-data [^]*name="watts"\r\n\r\n9/);
  assert.equal(await sent("application/xml", "<lamp/>"), "application/xml <lamp/>");
  assert.equal(await sent("image/png", new Blob(["x"], { type: "image/gif" })), "image/png x");
  await assert.rejects(sent("json", value), /"contentType".*give a media type/);
});

/** What a GET gives for a response with this content type and body. */
// deno-lint-ignore no-explicit-any -- a client that was generated just now
async function readerOf(t: Owner, client: any) {
  let answer: [type: string, body: string | Uint8Array];
  const { url } = await serve(
    t,
    (res) => res.writeHead(200, answer[0] ? { "content-type": answer[0] } : {}).end(answer[1]),
  );
  return (path: string, type: string, body: string | Uint8Array) => {
    answer = [type, body];
    return client.with({ baseURL: url }).get(path);
  };
}

test("a body that is declared vaguely, or not at all, is read by its content type", async (t) => {
  const giving = (response: object) => ({ get: { responses: { 200: response } } });
  const { client } = await withClient(
    t,
    documentOf({
      "/log": giving(offering({ "text/plain": text, "application/json": ref("Line") })),
      "/word": giving(carrying({ enum: ["up", "down", null] })),
      "/mixed": giving(carrying({ anyOf: [text, { enum: [1] }] })),
      "/later": { get: { responses: { 200: {}, 202: carrying(number) } } },
      "/empty": giving(carrying({ description: "Anything" })),
      "/bare": giving({ content: { "application/json": {} } }),
      "/undeclared": { ...giving({}), post: { responses: { 200: {} } } },
      "/bytes": giving(carrying(file)),
      "/object": giving(carrying(object({ a: number }))),
    }, { Line: text }),
    `
    expectTypeOf<[Output<"get", "/log">, Output<"get", "/bytes">]>().toEqualTypeOf<[string, Blob]>();
    expectTypeOf<[Output<"get", "/empty">, Output<"get", "/undeclared">]>().toEqualTypeOf<[unknown, unknown]>();
    expectTypeOf<Output<"get", "/later">>().toEqualTypeOf<number | undefined>();
    expectTypeOf<Output<"post", "/undeclared">>().toEqualTypeOf<undefined>();`,
  );
  const read = await readerOf(t, client);
  for (const line of ["[INFO] up\n", '{"level":1}', "123", '"quoted"', ""]) {
    for (const type of ["text/plain", "application/octet-stream"]) {
      assert.equal(await read("/log", type, line), line);
    }
  }
  assert.deepEqual([
    await read("/log", "application/json", '"up"'),
    await read("/log", "application/json", "[INFO] up"),
  ], ["up", "[INFO] up"]);

  assert.equal(await read("/log", "application/json", '{"level":1}'), '{"level":1}');
  const words = [["text/plain", "up"], ["text/plain", '"up"'], ["application/json", '"up"'], [
    "application/json",
    "null",
  ]] as const;
  for (const [type, body] of words) {
    assert.equal(await read("/word", type, body), body === "null" ? null : "up");
  }
  assert.equal(await read("/mixed", "text/plain", "1"), 1);

  const readings = [
    ["application/json", '{"a":1}', { a: 1 }],
    ["application/problem+json", "1", 1],
    ["application/json", "[INFO] up", "[INFO] up"],
    ["application/json", "{}\n{}", "{}\n{}"],
    ["", "OK", "OK"],
    ["", "[1]", [1]],
    ["text/csv", "[1]", "[1]"],
    ["text/plain", "123", "123"],
    ["text/plain", "[INFO] up", "[INFO] up"],
    // As 2.1.0 read them.
    ["text/html", '{"a":1}', { a: 1 }],
    ["application/javascript", "[1]", [1]],
    ["text/plain", "", undefined],
    ["application/pdf", "", undefined],
  ] as const;
  for (const path of ["/empty", "/bare", "/undeclared"]) {
    for (const [type, body, expected] of readings) {
      assert.deepEqual(await read(path, type, body), expected, `${path} ${type} ${body}`);
    }
    assert.equal(await (await read(path, "application/pdf", "%PDF")).text(), "%PDF");
    assert.deepEqual([...await (await read(path, "", Uint8Array.of(255, 0))).bytes()], [255, 0]);
  }
  assert.equal(await (await read("/bytes", "text/csv", "a,b")).text(), "a,b");
  await assert.rejects(read("/object", "text/html", "<h1>Sign in</h1>"), SyntaxError);
});

test("so is a Swagger GET with no schema", async (t) => {
  const paths = {
    "/": { get: { produces: ["application/json"], responses: { 200: { description: "OK" } } } },
  };
  const { client } = await withClient(
    t,
    bytesOf({ swagger: "2.0", paths }),
    'expectTypeOf<Output<"get", "/">>().toBeUnknown();',
  );
  assert.deepEqual(await (await readerOf(t, client))("/", "application/json", "[1]"), [1]);
});

test("a part with no type takes any value, unless its encoding is a file's", async (t) => {
  const schema = object({ origin: { default: "web" }, any: {}, many: list({}), photo: {} });
  const encoding = {
    photo: {
      contentType: "image/*, application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    },
    any: { contentType: "text/plain" },
  };
  const { client } = await withClient(
    t,
    documentOf({
      "/": {
        post: { requestBody: { required: true, content: { [MULTIPART]: { schema, encoding } } } },
      },
    }),
    'expectTypeOf<Input<"post", "/">["body"]>().toEqualTypeOf<{ origin: unknown; any: unknown; many: unknown[]; photo: Blob }>();',
  );
  const body = { origin: "app", any: new Blob(["a"]), many: [1, "b"], photo: new Blob(["c"]) };
  const form = await (await sentBy(client, "post", "/", { body })).body.formData();
  assert.deepEqual([
    form.get("origin"),
    await (form.get("any") as File).text(),
    form.getAll("many"),
  ], ["app", "a", ["1", "b"]]);
});

test("binary is a string in every parameter, even where its schema is also a real file's", async (t) => {
  const parameters = [
    { name: "id", in: "path", required: true, schema: file },
    { name: "hash", in: "query", required: true, schema: ref("Bytes") },
    { name: "more", in: "query", required: true, schema: list(file) },
    { name: "x-key", in: "header", schema: file },
    { name: "seal", in: "cookie", required: true, schema: file },
  ];
  const { client } = await withClient(
    t,
    documentOf({
      "/{id}": {
        put: { parameters, requestBody: carrying(object({ file: ref("Bytes") }), MULTIPART) },
      },
    }, { Bytes: file }),
    `
    type Given = Input<"put", "/{id}">;
    expectTypeOf<Given["path"] | Given["cookie"]>().toEqualTypeOf<{ id: string } | { seal: string }>();
    expectTypeOf<Given["query"]>().toEqualTypeOf<{ hash: string; more: string[] }>();
    expectTypeOf<NonNullable<Given["header"]>>().toEqualTypeOf<{ "x-key"?: string }>();
    expectTypeOf<Given["body"]>().toEqualTypeOf<{ file: Blob }>();`,
  );
  const { target } = await sentBy(client, "put", "/{id}", {
    path: { id: "a" },
    query: { hash: "b", more: ["c"] },
  });
  assert.equal(target, "/a?hash=b&more=c");
});

test("each kind of patch can be written, also through a mutation, and another choice changes no default", async (t) => {
  await withClient(
    t,
    documentOf({
      "/pod": {
        patch: { requestBody: offering({ [STEPS]: ref("Patch"), [MERGE]: ref("Patch") }) },
      },
      "/mail": {
        post: {
          requestBody: offering({
            "application/json": ref("Mail"),
            [MULTIPART]: ref("Mail"),
            "image/*": file,
          }),
          responses: { 200: carrying(text, "text/event-stream") },
        },
      },
    }, { Patch: { type: "object" }, Mail: object({ attachment: object({ content: file }) }) }),
    `
    import { mutation } from "@hulla/api-query";
    import { openapiStream } from "@hulla/api-request/openapi";
    const { mutationFn } = api().router({ name: "a", routes: openapi<paths>(rules), adapters: { mutation } }).mutation.patch("/pod");
    export const calls = () => [
      mutationFn({ body: [{ op: "remove", path: "/a" }] }),
      mutationFn({ contentType: "${MERGE}", body: { a: null } }),
      // @ts-expect-error: a merge patch is no list
      mutationFn({ contentType: "${MERGE}", body: [] }),
      api().router({ name: "b", routes: openapiStream<paths>(rules) }).post("/mail", { contentType: "image/gif", body: new Blob() }),
    ];
    expectTypeOf<Input<"post", "/mail">["body"]>().toEqualTypeOf<{ attachment: { content: string } }>();`,
  );
});
