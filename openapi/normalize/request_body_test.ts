import assert from "node:assert/strict";
import { test } from "node:test";
import {
  bodyWith,
  captureRequest,
  createDocument,
  file,
  FORM,
  list,
  MULTIPART,
  number,
  object,
  ref,
  text,
} from "#support/documents.ts";
import { generateClient } from "#support/generated.ts";

const [STEPS, MERGE] = ["application/json-patch+json", "application/merge-patch+json"];
const bodyWithTypes = (schemas: Record<string, object>) => ({
  required: true,
  content: Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }])),
});
const postWith = (requestBody: object) => ({ post: { requestBody } });

test("contentType selects one of several media types, and determines the body's type", async (t) => {
  const lamp = object({ watts: number, tags: list(text) }, []);
  const several = bodyWithTypes({
    [STEPS]: list(object({ op: text })),
    [MERGE]: lamp,
    "application/*+json": lamp,
    "application/xml": lamp,
    [FORM]: lamp,
    [MULTIPART]: lamp,
    "image/png": file,
  });
  Object.assign(several.content[FORM]!, { encoding: { tags: { explode: false } } });
  const { client } = await generateClient(
    t,
    createDocument({
      "/lamp": { patch: { requestBody: several } },
      "/alike": {
        patch: { requestBody: bodyWithTypes({ [STEPS]: lamp, [MERGE]: lamp, "text/plain": text }) },
      },
      "/lone": { patch: { requestBody: bodyWith(lamp) } },
    }),
    `
    import { mutation } from "@hulla/api-query";
    export const calls = () => [
      client.patch("/lamp", { body: [{ op: "add" }] }),
      client.patch("/lamp", { contentType: "${STEPS}", body: [{ op: "add" }] }),
      client.patch("/lamp", { contentType: "${MERGE}", body: { watts: 9 } }),
      client.patch("/lamp", { contentType: "application/xml", body: "<lamp/>" }),
      client.patch("/lamp", { contentType: "image/png", body: new Uint8Array() }),
      // @ts-expect-error: not the default media type's body
      client.patch("/lamp", { body: { watts: 9 } }),
      // @ts-expect-error: not this media type's body
      client.patch("/lamp", { contentType: "${MERGE}", body: [{ op: "add" }] }),
      // @ts-expect-error: it is not offered
      client.patch("/lamp", { contentType: "text/csv", body: "" }),
      // @ts-expect-error: a wildcard cannot be chosen
      client.patch("/lamp", { contentType: "application/*+json", body: {} }),
      // @ts-expect-error: there is no choice
      client.patch("/lone", { contentType: "${MERGE}", body: {} }),
    ];
    export const forward = <P extends "/lamp" | "/lone">(path: P, ...args: InferArgs<Client, "patch", P>) => client.patch(path, ...args);
    // Code that reads the body still sees the default media type's schema.
    expectTypeOf<Input<"patch", "/lamp">["body"]>().toEqualTypeOf<{ op: string }[]>();
    const { mutationFn } = api().router({ name: "a", routes: openapi<paths>(rules), adapters: { mutation } }).mutation.patch("/alike");
    type Variables = Parameters<typeof mutationFn>[0];
    expectTypeOf<Variables["body"]["watts"]>().toEqualTypeOf<number | undefined>();
    expectTypeOf<Variables["contentType"]>().toEqualTypeOf<"${STEPS}" | "${MERGE}" | undefined>();`,
  );
  const sent = async (contentType: unknown, body: unknown) => {
    const arrived = (await captureRequest(client, "patch", "/lamp", { contentType, body })).body;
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

test("a multipart field with no type accepts any value, unless its encoding has a file's media type", async (t) => {
  const schema = object({ origin: { default: "web" }, any: {}, many: list({}), photo: {} });
  const encoding = {
    photo: {
      contentType: "image/*, application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    },
    any: { contentType: "text/plain" },
  };
  const { client } = await generateClient(
    t,
    createDocument({
      "/": {
        post: { requestBody: { required: true, content: { [MULTIPART]: { schema, encoding } } } },
      },
    }),
    'expectTypeOf<Input<"post", "/">["body"]>().toEqualTypeOf<{ origin: unknown; any: unknown; many: unknown[]; photo: Blob }>();',
  );
  const body = { origin: "app", any: new Blob(["a"]), many: [1, "b"], photo: new Blob(["c"]) };
  const form = await (await captureRequest(client, "post", "/", { body })).body.formData();
  assert.deepEqual([
    form.get("origin"),
    await (form.get("any") as File).text(),
    form.getAll("many"),
  ], ["app", "a", ["1", "b"]]);
});

test("a mutation can send a JSON Patch or a merge patch, and other media types do not change the default body's type", async (t) => {
  await generateClient(
    t,
    createDocument({
      "/pod": {
        patch: { requestBody: bodyWithTypes({ [STEPS]: ref("Patch"), [MERGE]: ref("Patch") }) },
      },
      "/mail": {
        post: {
          requestBody: bodyWithTypes({
            "application/json": ref("Mail"),
            [MULTIPART]: ref("Mail"),
            "image/*": file,
          }),
          responses: { 200: bodyWith(text, "text/event-stream") },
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
      // @ts-expect-error: a merge patch is not an array
      mutationFn({ contentType: "${MERGE}", body: [] }),
      api().router({ name: "b", routes: openapiStream<paths>(rules) }).post("/mail", { contentType: "image/gif", body: new Blob() }),
    ];
    expectTypeOf<Input<"post", "/mail">["body"]>().toEqualTypeOf<{ attachment: { content: string } }>();`,
  );
});

test("a form's undeclared fields use the default style, and a form body may be a string", async (t) => {
  const deep = { style: "deepObject" };
  const { client } = await generateClient(
    t,
    createDocument({
      "/deep": postWith({
        content: {
          [FORM]: {
            schema: object({ a: list(text), b: list(text) }),
            encoding: { a: deep, b: deep },
          },
        },
      }),
      "/open": postWith(bodyWith({ additionalProperties: list(text) }, FORM)),
      "/text": postWith(bodyWith(text, FORM)),
    }),
  );
  const sent = async (path: string, body: unknown) =>
    decodeURIComponent(await (await captureRequest(client, "post", path, { body })).body.text());
  assert.equal(await sent("/deep", { a: ["x"] }), "a[0]=x");
  assert.equal(await sent("/open", { a: ["x", "y"] }), "a=x&a=y");
  assert.equal(await sent("/text", "a=1"), "a=1");
});
