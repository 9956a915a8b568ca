import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { DocumentError, generate } from "@hulla/api-openapi";
import {
  bodyWith,
  captureRequest,
  FORM,
  FULL_DOCUMENT,
  list,
  number,
  object,
  ref,
  text,
} from "#support/documents.ts";
import { folderWith, generateClient, toBytes } from "#support/generated.ts";
import { pathsIn, replacedAt, valueAt } from "#support/trees.ts";

test("any object or array in a document may be a $ref to another file", async (t) => {
  const whole = await generate(toBytes(FULL_DOCUMENT));
  const folder = folderWith(t);
  // Skip schemas: one that moves to another file gets a name, which changes the output.
  const isSchema = (path: string[]) =>
    /(^|\/)(schema|items|additionalProperties|(properties|patternProperties|allOf|oneOf|prefixItems)\/[^/]+)$/
      .test(
        path.join("/"),
      );
  const places = pathsIn(FULL_DOCUMENT).filter((path) =>
    typeof valueAt(FULL_DOCUMENT, path) === "object" && !isSchema(path)
  );
  assert.ok(places.length > 50);
  for (const path of places) {
    const part = JSON.stringify({ part: valueAt(FULL_DOCUMENT, path) }).replaceAll(
      '"#/',
      '"api.json#/',
    );
    Deno.writeTextFileSync(join(folder, "part.json"), part);
    Deno.writeTextFileSync(
      join(folder, "api.json"),
      JSON.stringify(replacedAt(FULL_DOCUMENT, path, { $ref: "part.json#/part" })),
    );
    assert.deepEqual(await generate(join(folder, "api.json")), whole, path.join("/"));
  }
});

test("a $ref at `properties` merges with its siblings, a pointer passes through it, and a property may be named $ref", async (t) => {
  const schemas = {
    Crate: { properties: { $ref: "#/x-fields", label: text }, required: ["depth", "label"] },
    Depth: { $ref: `${ref("Crate").$ref}/properties/depth` },
    Link: object({ $ref: text }),
  };
  await generateClient(
    t,
    toBytes({
      "openapi": "3.0.3",
      "paths": { "/": { get: {} } },
      "x-fields": { depth: number },
      "components": { schemas },
    }),
    `expectTypeOf<[Schemas["Crate"], Schemas["Depth"], Schemas["Link"]]>().toEqualTypeOf<[{ depth: number; label: string }, number, { $ref: string }]>();`,
  );
  const circle = { "openapi": "3.0.3", "x-a": { $ref: "#/x-a/b" }, "paths": { $ref: "#/x-a/c" } };
  await assert.rejects(generate(toBytes(circle)), /#\/x-a: its \$ref leads in a circle/);
});

test("a file name may contain %, and an invalid escape is a DocumentError", async (t) => {
  const documentWithRef = ($ref: string) => ({
    openapi: "3.1.0",
    components: { schemas: { A: { $ref } } },
  });
  const folder = folderWith(t, {
    "100%.json": { enum: ["all"] },
    "api.json": documentWithRef("100%.json"),
  });
  assert.match((await generate(join(folder, "api.json"))).code, /A: "all"/);
  for (const address of ["%ff", "a%2Fb", "a%00"]) {
    await assert.rejects(
      generate(toBytes(documentWithRef(address))),
      /^DocumentError: Cannot read the input#\/components\/schemas\/A\/\$ref: /,
    );
  }
});

test("a $ref at `properties` may be recursive, and the siblings of each $ref in a chain are kept", async (t) => {
  await generateClient(
    t,
    toBytes({
      "openapi": "3.0.3",
      "paths": { "/": { get: {} } },
      "x-fields": { $ref: "#/x-more", child: { properties: { $ref: "#/x-fields" } } },
      "x-more": { depth: number },
      "x-components": {},
      "components": {
        $ref: "#/x-components",
        schemas: { Tree: { properties: { $ref: "#/x-fields" } } },
      },
    }),
    "export const depth = (tree: Schemas['Tree']): number | undefined => tree.child?.child?.child?.depth;",
  );
});

test("a broken schema behind contentSchema or a discriminator mapping is typed as unknown", async () => {
  const broken = { $ref: "#/x-broken" };
  const schemas = {
    A: { contentSchema: broken },
    B: { oneOf: [], discriminator: { propertyName: "a", defaultMapping: "#/x-other" } },
  };
  const document = {
    "openapi": "3.2.0",
    "x-broken": { $ref: "#/gone" },
    "x-other": { $ref: "#/gone" },
    "components": { schemas },
  };
  assert.match((await generate(toBytes(document))).code, /"x-broken": unknown/);
});

test("a broken $ref that the types can do without is ignored with a warning", async (t) => {
  const gone = { $ref: "#/gone" };
  const form = {
    schema: object({ tags: list(text) }),
    encoding: { tags: { ...gone, explode: false } },
  };
  const document = {
    "openapi": "3.1.0",
    "x-responses": { 200: bodyWith(number) },
    "paths": {
      "/form": { post: { requestBody: { content: { [FORM]: form } } } },
      "/content": { get: { responses: { 200: { content: gone } } } },
      "/beside": { get: { responses: { $ref: "#/x-responses", 404: gone } } },
      "/empty": { $ref: "", get: { responses: { 200: bodyWith({ $ref: "" }) } } },
    },
    "components": {
      ...gone,
      schemas: {
        Box: { ...object({ size: number }), required: gone },
        Pet: { oneOf: [ref("Cat")], discriminator: { ...gone, propertyName: "kind" } },
        Cat: object({ kind: text }),
      },
    },
  };
  // A pointer through `components` finds the siblings of its `$ref`.
  const { client, warnings } = await generateClient(
    t,
    toBytes(document),
    `
    expectTypeOf<[Schemas["Box"], Schemas["Pet"]["kind"]]>().toEqualTypeOf<[{ size?: number }, "Cat"]>();
    expectTypeOf<[Output<"get", "/content">, Output<"get", "/beside">]>().toEqualTypeOf<[Blob, number]>();
    expectTypeOf<Output<"get", "/empty">>().toBeUnknown();`,
  );
  const { body } = await captureRequest(client, "post", "/form", { body: { tags: ["a", "b"] } });
  assert.equal(await body.text(), "tags=a,b");
  assert.deepEqual(warnings.map((line: string) => line.replace(/, also at .*\)/, ")")), [
    'the input#/components/$ref: "#/gone" points to nothing: there is no "gone"; it is ignored (6 of this kind)',
    "the input#/paths/~1empty/$ref: it is empty, so it is ignored (2 of this kind)",
  ]);
});

test("a broken `components` gets a warning, unless an operation needs the broken part", async () => {
  const broken = {
    schemas: { A: { $ref: "#/gone" } },
    responses: { R: { $ref: "#/gone" } },
    headers: [1],
  };
  const cases = [
    { $ref: "#/gone" },
    { $ref: "absent.yaml" },
    { $ref: "https://shop.example/components.yaml" },
    { $ref: "#/components" },
    { $ref: "#/x-broken" },
    "none",
  ];
  for (const components of cases) {
    const getDocument = (response: object) =>
      toBytes({
        "openapi": "3.0.3",
        "paths": { "/": { get: { responses: { 200: response } } } },
        components,
        "x-broken": broken,
      });
    const { code, warnings } = await generate(getDocument(bodyWith(number)));
    assert.match(code, /"application\/json": number;/);
    assert.match(warnings[0]!, /; it is ignored/);
    await assert.rejects(
      generate(getDocument({ $ref: "#/components/responses/R" })),
      DocumentError,
    );
    await assert.rejects(generate(getDocument(bodyWith(list(ref("A"))))), DocumentError);
  }
});

test("behind a `components` that is a $ref, an indirect broken schema is an error only if an operation uses it", async () => {
  const indirect = { $ref: "#/x-broken" };
  const createDocument = (response: object, components: object) =>
    toBytes({
      "openapi": "3.0.3",
      "paths": { "/": { get: { responses: { 200: response } } } },
      "components": { $ref: "#/x-components" },
      "x-components": components,
      "x-broken": list({ $ref: "#/gone" }),
    });
  const cases = [
    [{ schemas: { A: list(indirect) } }, bodyWith(ref("A"))],
    [{ responses: { R: bodyWith(indirect) } }, { $ref: "#/components/responses/R" }],
  ] as const;
  for (const [components, usage] of cases) {
    const { warnings } = await generate(createDocument(bodyWith(number), components));
    assert.match(warnings.join("\n"), /^the input#\/x-broken\/items.*that type is unknown$/);
    await assert.rejects(
      generate(createDocument(usage, components)),
      /"#\/gone" points to nothing/,
    );
  }
});

test("operations beside a path item's $ref are merged with those of its target", async (t) => {
  const shared = {
    get: {},
    parameters: [{ name: "q", in: "query", required: true, schema: number }],
  };
  await generateClient(
    t,
    toBytes({
      "openapi": "3.1.0",
      "x-item": shared,
      "paths": { "/": { $ref: "#/x-item", post: {} } },
    }),
    `
    expectTypeOf<Input<"get", "/">["query"]>().toEqualTypeOf<{ q: number }>();
    expectTypeOf<Input<"post", "/">["query"]>().toEqualTypeOf<{ q: number }>();`,
  );
});
