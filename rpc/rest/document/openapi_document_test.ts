import assert from "node:assert/strict";
import { test } from "node:test";
import { Validator } from "@seriousme/openapi-schema-validator";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { scope, type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import type { StandardSchema } from "@hulla/api";
import { serverApi } from "@hulla/api-rpc";
import { type OpenAPIDocument, openapiDocument, rest, type RestOptions } from "@hulla/api-rpc/rest";
import { document } from "#support/rest_shop.ts";

const a = serverApi();
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** The document of POST routes named e0, e1 and so on, each with an input and an output schema. */
function documentOf(
  pairs: [input: StandardSchema, output: StandardSchema][],
  options: RestOptions = {},
) {
  const routes = pairs.map(([input, output], i) =>
    a.endpoint.output(output)(`e${i}` as string, input, (value) => value, { files: true })
  );
  const table = Object.fromEntries(routes.map(({ route }) => [`POST /${route}`, { to: route }]));
  return openapiDocument({
    routes: [rest(a.router({ name: "r", routes }), table as never, options)],
    info: { title: "", version: "1" },
  });
}

function schemasOf({ paths }: OpenAPIDocument, route = "e0") {
  const { requestBody, responses } = paths[`/${route}`]!.post!;
  // deno-lint-ignore no-explicit-any
  return [requestBody, responses[200]].map((each): any => Object.values(each!.content!)[0]!.schema);
}

async function assertValid(document: OpenAPIDocument) {
  assert.deepEqual(await new Validator().validate(structuredClone(document)), { valid: true });
}

test("the document is valid OpenAPI 3.1, with default ids, tags, summaries and security", async () => {
  await assertValid(document);
  const { get, delete: remove } = document.paths["/users/{id}"]!;
  assert.deepEqual([get!.operationId, get!.tags, get!.summary, get!.security], [
    "shopById",
    ["shop"],
    "byId",
    [],
  ]);
  assert.deepEqual(remove!.security, [{ bearer: [] }]);
  assert.deepEqual(get!.parameters, [{
    name: "id",
    in: "path",
    required: true,
    schema: { type: "integer" },
  }]);
  assert.deepEqual(Object.keys(get!.responses), ["200", "400", "404", "429", "4XX", "5XX"]);
  assert.deepEqual(Object.keys(remove!.responses), ["204", "400", "401", "429", "4XX", "5XX"]);
  assert.deepEqual(document.components.schemas.User, {
    type: "object",
    properties: { id: { type: "integer" }, name: { type: "string" } },
    required: ["id", "name"],
  });
});

test("the document says where each input goes, and describes files and streams", () => {
  const { paths } = document;
  assert.deepEqual(
    paths["/search"]!.get!.parameters!.map(({ name, required }) => [name, required]),
    [["q", true], ["page", false]],
  );
  assert.equal(paths["/users"]!.get!.parameters!.at(-1)!.style, "deepObject");
  const body = paths["/users/{id}"]!.put!.requestBody!.content["application/json"]!.schema;
  assert.deepEqual([Object.keys(body.properties!), body.required], [["prefs"], ["prefs"]]);
  const { post, get } = paths["/users/{id}/photo"]!;
  assert.deepEqual(Object.keys(post!.requestBody!.content), ["multipart/form-data"]);
  assert.deepEqual(get!.responses[200]!.content, {
    "*/*": { schema: { type: "string", format: "binary" } },
  });
  assert.deepEqual(paths["/feed"]!.get!.responses[200]!.content, {
    "text/event-stream": { schema: { anyOf: [ref("User"), ref("Problem")] } },
  });
});

test("a named schema is one component unless its input side differs, whatever else is routed", () => {
  const Tag = z.object({ label: z.string() }).meta({ id: "Tag" });
  const Role = z.object({ name: z.string().default("guest") }).meta({ id: "Role" });
  const Team = z.object({ role: Role, tag: Tag }).meta({ id: "Team" });
  const namesIn = ({ components }: OpenAPIDocument) =>
    Object.keys(components.schemas).sort().join();
  assert.equal(namesIn(documentOf([[Team, z.int()]])), "Problem,RoleInput,Tag,TeamInput");
  assert.equal(namesIn(documentOf([[Team, Team]])), "Problem,Role,RoleInput,Tag,Team,TeamInput");

  const other = z.object({ id: z.int() }).meta({ id: "Tag" });
  assert.throws(
    () => documentOf([[Tag, Tag], [other, other]]),
    /two different schemas are named "Tag"/,
  );
});

const ZodTree: z.ZodType = z.object({ children: z.array(z.lazy(() => ZodTree)) });
const MiniTree: mini.ZodMiniType = mini.object({ children: mini.array(mini.lazy(() => MiniTree)) });
const ValibotTree: v.GenericSchema = v.object({ children: v.array(v.lazy(() => ValibotTree)) });
const LIBRARIES = {
  "zod": {
    tree: ZodTree,
    upload: z.object({ photo: z.instanceof(Blob) }),
    output: z.object({ at: z.date(), count: z.string().transform(Number) }),
    unsendable: [z.bigint(), z.map(z.string(), z.int()), z.set(z.int())],
    options: {},
  },
  "zod/mini": {
    tree: MiniTree,
    upload: mini.object({ photo: mini.file() }),
    output: mini.object({
      at: mini.date(),
      count: mini.pipe(mini.string(), mini.transform(Number)),
    }),
    unsendable: [mini.bigint()],
    options: {
      jsonSchema: (schema: mini.ZodMiniType) =>
        mini.toJSONSchema(schema, { unrepresentable: "any" }),
    },
  },
  "valibot": {
    tree: ValibotTree,
    upload: v.object({ photo: v.file(), title: v.optional(v.pipe(v.string(), v.trim())) }),
    output: v.object({ at: v.date(), count: v.pipe(v.string(), v.transform(Number)) }),
    unsendable: [v.bigint(), v.map(v.string(), v.number())],
    options: { jsonSchema: toStandardJsonSchema },
  },
  "arktype": {
    tree: scope({ tree: { children: "tree[]" } }).export().tree,
    upload: type({ photo: "File" }),
    output: type({ at: "Date", count: type("string").pipe((text) => Number(text)) }),
    unsendable: [type("bigint"), type("Map")],
    options: {},
  },
};

for (const [library, { tree, upload, output, unsendable, options }] of Object.entries(LIBRARIES)) {
  test(`${library}: recursion, files, dates and transforms are described, and the rest throws`, async () => {
    const document = documentOf([[upload, output], [tree, tree]], options);
    await assertValid(document);
    const [form, result] = schemasOf(document);
    assert.equal(form.properties.photo.format, "binary");
    assert.deepEqual(result.properties, { at: { type: "string", format: "date-time" }, count: {} });
    for (const schema of schemasOf(document, "e1")) {
      const resolve = (each: typeof schema) =>
        each.$ref ? document.components.schemas[each.$ref.split("/").at(-1)] : each;
      const child = (each: typeof schema) => resolve(resolve(each).properties.children.items);
      assert.equal(child(child(child(schema))).type, "object");
    }

    assert.throws(() => documentOf([[output, tree]], options), /its input has a Date/);
    for (const schema of unsendable) {
      assert.throws(
        () => documentOf([[tree, schema]], options),
        /its output has a .*; use a string/,
      );
    }
  });
}

test("an entry's security overrides the table's, and a repeated operationId throws", () => {
  const router = a.router({ name: "my-users", routes: [a.endpoint.get("all", [], () => 1)] });
  const config = {
    info: { title: "", version: "1" },
    securitySchemes: { key: { type: "http", scheme: "basic" } },
  };
  const table = rest(router, {
    "GET /a": { to: "all" },
    "GET /b": { to: "all", operationId: "open", security: [] },
  }, { security: [{ key: [] }] });
  const { paths } = openapiDocument({ ...config, routes: [table] });
  assert.deepEqual(Object.values(paths).map(({ get }) => [get!.operationId, get!.security]), [[
    "myUsersAll",
    [{ key: [] }],
  ], ["open", []]]);
  const routes = [table, rest(router, { "GET /c": { to: "all" } })];
  assert.throws(
    () => openapiDocument({ ...config, routes }),
    /"GET \/a" has the operationId "myUsersAll" too/,
  );
});
