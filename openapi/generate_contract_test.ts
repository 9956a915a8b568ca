import assert from "node:assert/strict";
import { test } from "node:test";
import { generate } from "@hulla/api-openapi";
import { documentOf, list, number, sentBy, text, WHOLE_DOCUMENT } from "#support/documents.ts";
import { bytesOf, withClient } from "#support/generated.ts";

test("the file imports no value", async () => {
  const { code } = await generate(bytesOf(WHOLE_DOCUMENT));
  assert.doesNotMatch(code, /^import (?!type )/m);
});

test("a path's own parameter has its style, unless the operation replaces it", async (t) => {
  const ids = { name: "ids", in: "query", schema: list(number) };
  const { client } = await withClient(
    t,
    documentOf({
      "/": {
        parameters: [{ ...ids, style: "pipeDelimited" }],
        get: {},
        put: { parameters: [{ ...ids, explode: false }] },
      },
    }),
  );
  const query = { ids: [1, 2] };
  assert.equal((await sentBy(client, "get", "/", { query })).target, "/?ids=1%7C2");
  assert.equal((await sentBy(client, "put", "/", { query })).target, "/?ids=1,2");
});

test("Accept, Content-Type and Authorization parameters are not in the types", async (t) => {
  const names = ["Accept", "content-type", "AUTHORIZATION", "X-Key"];
  const parameters = names.map((name) => ({ name, in: "header", required: true, schema: text }));
  await withClient(
    t,
    documentOf({ "/": { get: { parameters } } }),
    `expectTypeOf<keyof paths["/"]["get"]["parameters"]["header"]>().toEqualTypeOf<"X-Key">();`,
  );
});
