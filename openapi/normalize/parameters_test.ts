import assert from "node:assert/strict";
import { test } from "node:test";
import { captureRequest, createDocument, list, number, text } from "#support/documents.ts";
import { generateClient } from "#support/generated.ts";

test("a path item's parameter keeps its style unless the operation overrides it", async (t) => {
  const ids = { name: "ids", in: "query", schema: list(number) };
  const { client } = await generateClient(
    t,
    createDocument({
      "/": {
        parameters: [{ ...ids, style: "pipeDelimited" }],
        get: {},
        put: { parameters: [{ ...ids, explode: false }] },
      },
    }),
  );
  const query = { ids: [1, 2] };
  assert.equal((await captureRequest(client, "get", "/", { query })).target, "/?ids=1%7C2");
  assert.equal((await captureRequest(client, "put", "/", { query })).target, "/?ids=1,2");
});

test("Accept, Content-Type and Authorization parameters are not in the types", async (t) => {
  const names = ["Accept", "content-type", "AUTHORIZATION", "X-Key"];
  const parameters = names.map((name) => ({ name, in: "header", required: true, schema: text }));
  await generateClient(
    t,
    createDocument({ "/": { get: { parameters } } }),
    `expectTypeOf<keyof paths["/"]["get"]["parameters"]["header"]>().toEqualTypeOf<"X-Key">();`,
  );
});

test("allowReserved and x-multi-segment leave slashes unencoded", async (t) => {
  const parameters = [
    { "name": "p", "in": "path", "required": true, "schema": text, "x-multi-segment": true },
    { name: "q", in: "query", schema: text, allowReserved: true },
  ];
  const { client } = await generateClient(t, createDocument({ "/{p}": { get: { parameters } } }));
  const { target } = await captureRequest(client, "get", "/{p}", {
    path: { p: "a/b" },
    query: { q: "c/d" },
  });
  assert.equal(target, "/a/b?q=c/d");
});
