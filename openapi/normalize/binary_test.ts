import assert from "node:assert/strict";
import { test } from "node:test";
import { generate } from "@hulla/api-openapi";
import {
  bodyWith,
  captureRequest,
  createDocument,
  echoPath,
  file,
  FORM,
  list,
  MULTIPART,
  object,
  ref,
  text,
} from "#support/documents.ts";
import { generateClient, toBytes } from "#support/generated.ts";

const postWith = (requestBody: object) => ({ post: { requestBody } });

test("a field is a Blob only where a file can be sent", async (t) => {
  const upload = object({ file, tags: { additionalProperties: text } });
  const { client } = await generateClient(
    t,
    createDocument({
      "/either": postWith({
        required: true,
        content: { "application/json": { schema: upload }, [MULTIPART]: { schema: upload } },
      }),
      "/json": echoPath(ref("Signed")),
      "/form": postWith(bodyWith(object({ file }), FORM)),
    }, { Signed: object({ file, token: { ...text, contentMediaType: "application/jwt" } }) }),
    `
    expectTypeOf<Input<"post", "/either">["body"]>().toEqualTypeOf<{ file: Blob; tags: { [key: string]: string } }>();
    expectTypeOf<Output<"post", "/json">>().toEqualTypeOf<{ file: string; token: string }>();
    expectTypeOf<Input<"post", "/form">["body"]>().toEqualTypeOf<{ file: string }>();`,
  );
  const { body } = await captureRequest(client, "post", "/either", {
    body: { file: new Blob(["leaf"]), tags: {} },
  });
  assert.equal(await ((await body.formData()).get("file") as File).text(), "leaf");

  const paths = { "/": postWith(bodyWith(object({ note: {} }), MULTIPART)) };
  assert.match((await generate(toBytes({ openapi: "3.0.3", paths }))).code, /note: unknown;/);
});

test("a binary parameter is a string, even if a file upload shares its schema", async (t) => {
  const parameters = [
    { name: "id", in: "path", required: true, schema: file },
    { name: "hash", in: "query", required: true, schema: ref("Bytes") },
    { name: "more", in: "query", required: true, schema: list(file) },
    { name: "x-key", in: "header", schema: file },
    { name: "seal", in: "cookie", required: true, schema: file },
  ];
  const { client } = await generateClient(
    t,
    createDocument({
      "/{id}": {
        put: { parameters, requestBody: bodyWith(object({ file: ref("Bytes") }), MULTIPART) },
      },
    }, { Bytes: file }),
    `
    type Given = Input<"put", "/{id}">;
    expectTypeOf<Given["path"] | Given["cookie"]>().toEqualTypeOf<{ id: string } | { seal: string }>();
    expectTypeOf<Given["query"]>().toEqualTypeOf<{ hash: string; more: string[] }>();
    expectTypeOf<NonNullable<Given["header"]>>().toEqualTypeOf<{ "x-key"?: string }>();
    expectTypeOf<Given["body"]>().toEqualTypeOf<{ file: Blob }>();`,
  );
  const { target } = await captureRequest(client, "put", "/{id}", {
    path: { id: "a" },
    query: { hash: "b", more: ["c"] },
  });
  assert.equal(target, "/a?hash=b&more=c");
});
