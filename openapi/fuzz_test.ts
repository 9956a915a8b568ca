import assert from "node:assert/strict";
import { test } from "node:test";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { DocumentError, generate } from "@hulla/api-openapi";
import { bodyWith, FULL_DOCUMENT, list, object, text } from "#support/documents.ts";
import { generateClient, toBytes } from "#support/generated.ts";
import { SchemaGenerator } from "#support/random_schemas.ts";
import { pathsIn, replacedAt, valueAt } from "#support/trees.ts";

test("a value that ajv accepts compiles, for any nesting of unions, compositions and discriminators", async (t) => {
  const generator = new SchemaGenerator(22);
  const roots = Array.from({ length: 250 }, () => generator.next());
  const document = {
    openapi: "3.1.0",
    paths: { "/": { get: {} } },
    components: { schemas: generator.schemas },
  };
  const ajv = new Ajv2020({ strict: false }).addSchema(document, "document");

  const lines = roots.flatMap(({ name, sample }) => {
    const isValid = ajv.getSchema(`document#/components/schemas/${name}`)!;
    const values = new Set(
      Array.from({ length: 8 }, sample).filter((value) => isValid(value)).map((value) =>
        JSON.stringify(value)
      ),
    );
    return Array.from(
      values,
      (value, index) => `export const ${name}_${index}: Schemas["${name}"] = ${value};`,
    );
  });
  assert.ok(lines.length > 600, `${lines.length} values`);
  const wrong = roots.map(({ name }) =>
    `// @ts-expect-error: no schema is unknown\nexport const not${name}: Schemas["${name}"] = true;`
  );
  await generateClient(t, toBytes(document), [...lines, ...wrong].join("\n"));
});

const SWAGGER = {
  swagger: "2.0",
  consumes: ["application/json"],
  definitions: { Lamp: { ...object({ tags: list(text) }), discriminator: "kind" } },
  paths: {
    "/lamps": {
      post: {
        produces: ["image/png"],
        parameters: [
          { name: "lamp", in: "body", required: true, schema: { $ref: "#/definitions/Lamp" } },
          { name: "ids", in: "query", ...list(text), collectionFormat: "pipes" },
        ],
        responses: {
          200: { schema: { type: "file" }, headers: { "x-left": text } },
          404: bodyWith(text),
        },
      },
      put: {
        parameters: [{ name: "photo", in: "formData", type: "file" }, {
          name: "tags",
          in: "formData",
          ...list(text),
        }],
      },
    },
  },
};

const getJSONType = (value: unknown) =>
  Array.isArray(value) ? "list" : value === null ? "null" : typeof value;
const keys = fc.constantFrom(
  "type",
  "$ref",
  "enum",
  "name",
  "properties",
  "items",
  "length",
  "0",
  "__proto__",
);
const anyValue = fc.oneof(
  fc.constantFrom(null, true, false, 0, 7, "", "text", [], {}, [null], [[]], [{}]),
  fc.dictionary(keys, fc.jsonValue({ maxDepth: 1 })),
  fc.array(fc.jsonValue({ maxDepth: 1 })),
);

for (const document of [FULL_DOCUMENT, SWAGGER]) {
  test(`with any value replaced by another type, ${"swagger" in document ? "Swagger" : "OpenAPI"} generates a file or throws a DocumentError with the position`, async () => {
    const outcomes = new Set<string>();
    const property = fc.asyncProperty(
      fc.constantFrom(...pathsIn(document)),
      anyValue,
      async (path, value) => {
        fc.pre(getJSONType(value) !== getJSONType(valueAt(document, path)));
        try {
          const { code, warnings } = await generate(toBytes(replacedAt(document, path, value)));
          assert.match(code, /export const rules = {[^]*} as const;\n$/);
          outcomes.add(warnings.length > 0 ? "warned" : "generated");
        } catch (error) {
          assert.ok(error instanceof DocumentError, error as Error);
          assert.match(
            error.message,
            /^Cannot read the input(#\/\S+: |: it is not an OpenAPI document)/,
          );
          outcomes.add("rejected");
        }
      },
    );
    await fc.assert(property, { seed: 22, numRuns: 1500 });
    assert.deepEqual([...outcomes].sort(), ["generated", "rejected", "warned"]);
  });
}

test("an unexpected error is wrapped in a DocumentError", async () => {
  const parameters = [{ name: "a", in: "query", type: "array", collectionFormat: {} }];
  // The comment selects the JSONC parser, whose objects have no `toString`.
  const document = `// Lamps\n${
    JSON.stringify({ swagger: "2.0", paths: { "/": { get: { parameters } } } })
  }`;
  await assert.rejects(generate(toBytes(document)), DocumentError);
});
