import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { DocumentError, generate } from "@hulla/api-openapi";
import { folderWith, toBytes } from "#support/generated.ts";
import { listen } from "#support/server.ts";

const document = {
  openapi: "3.0.3",
  paths: { "/thé": { get: { description: "one\ntwo\n", responses: { 204: {} } } } },
};
const AS_JSON = JSON.stringify(document, null, "\t") + "\n";
const AS_YAML =
  "openapi: 3.0.3\npaths:\n  /thé:\n    get:\n      description: |\n        one\n        two\n      responses:\n        204:\n";
const withSchema = (schema: unknown) => ({
  openapi: "3.1.0",
  components: { schemas: { A: schema } },
});

async function getErrorMessage(source: Parameters<typeof generate>[0], allowNetwork = false) {
  const error = await generate(source, { allowNetwork }).catch((thrown) => thrown);
  assert.ok(error instanceof DocumentError, `${error}`);
  return error.message;
}

test("encoding, byte-order marks, line endings and comments do not change the generated code", async () => {
  const { code } = await generate(toBytes(document));
  assert.match(code, /"\/th(é|\\u00E9)"/);
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const saved = [AS_JSON, AS_YAML].flatMap((
    text,
  ) => [text, `\ufeff${text}`, text.replaceAll("\n", "\r\n"), `\n\n${text}\n`])
    .flatMap((text) => [toBytes(text), utf16(text), utf16(text).swap16()]);
  const annotated = [
    AS_JSON.replace('"openapi"', "openapi"),
    `// Shop\n${AS_JSON}`,
    `/* Shop */${AS_JSON}`,
    AS_JSON.replace(/\n}\n/, ", // the end\n}"),
    `%YAML 1.2\n---\n# Shop\n${AS_YAML}...\n`,
  ];
  for (const bytes of [...saved, ...annotated.map(toBytes)]) {
    assert.equal((await generate(bytes)).code, code);
  }
});

test("YAML dates and `no` are parsed as strings, and merge keys are supported", async () => {
  const { code } = await generate(
    toBytes(
      "openapi: 3.1.0\nx: &base\n  enum: [no, 2024-01-01]\ncomponents:\n  schemas:\n    A:\n      <<: *base\n",
    ),
  );
  assert.match(code, /A: "no" \| "2024-01-01";/);
});

test("an invalid document is rejected with the position and the cause", async () => {
  const cases: [unknown, string][] = [
    [" \n", ": it is empty"],
    ['{\n  "openapi": "3.1.0"\n  "paths": {}\n}', ":3:3: it is not valid JSON: comma expected"],
    ["openapi: 3.1.0\npaths: {}\npaths: {}", ":3:1: it is not valid YAML: duplicated mapping key"],
    [
      "<!doctype html><title>Sign in</title>",
      ": it is not an OpenAPI document, but plain text or a web page",
    ],
    [{ name: "shop" }, ': it is not an OpenAPI document: it has no "openapi" or "swagger" version'],
    [{ openapi: "4.0.0" }, "#/openapi: 4.0.0 is not Swagger 2.0, or OpenAPI 3.0 to 3.2"],
    [{ openapi: "3.1.0", paths: [] }, "#/paths: it must be an object, not a list"],
    [{ openapi: "3.1.0", paths: { pets: {} } }, '#/paths/pets: a path must start with "/"'],
    [
      { openapi: "3.1.0", paths: { "/": { get: { parameters: [{ in: "query" }] } } } },
      '#/paths/~1/get/parameters/0: it has no "name"',
    ],
    [
      { openapi: "3.1.0", paths: { "/": { $ref: "#/paths/~1" } } },
      "#/paths/~1: its $ref leads in a circle",
    ],
    [
      withSchema({ $ref: "#/components/schemas/B" }),
      '#/components/schemas/A/$ref: "#/components/schemas/B" points to nothing: there is no "B"',
    ],
    [
      withSchema({ $ref: "absent.yaml" }),
      "#/components/schemas/A/$ref: cannot read absent.yaml: there is no such file",
    ],
  ];
  for (const [broken, rest] of cases) {
    assert.equal(await getErrorMessage(toBytes(broken)), `Cannot read the input${rest}`);
  }
  assert.match(await getErrorMessage(Buffer.from(AS_YAML, "latin1")), /UTF-8/);
});

test("an error in a referenced file names that file", async (t) => {
  const folder = folderWith(t, {
    "api.json": withSchema({ $ref: "a.yaml" }),
    "a.yaml": "items: { $ref: '#/gone' }",
  });
  assert.match(
    await getErrorMessage(join(folder, "api.json")),
    /a\.yaml#\/items\/\$ref: "#\/gone" points to nothing/,
  );
  assert.match(await getErrorMessage(folder), /: it is a folder$/);
});

test("a document that exceeds a size limit is rejected", async () => {
  const doubling = Array.from({ length: 60 }, (_, n) => `x${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  assert.match(
    await getErrorMessage(toBytes(["openapi: 3.1.0", "x0: &a0 [1]", ...doubling].join("\n"))),
    /aliases .*1000000/,
  );
  assert.match(await getErrorMessage(toBytes("openapi: 3.1.0\nx: &a [*a]")), /alias|levels/);
  assert.match(
    await getErrorMessage(toBytes(`{"x":${"[".repeat(50_000)}${"]".repeat(50_000)}}`)),
    /200 levels/,
  );
  assert.match(await getErrorMessage(toBytes(`{"x":${"[".repeat(50_000)}`)), /200 levels/);
  async function* endless() {
    const chunk = new Uint8Array(2 ** 20);
    while (true) yield chunk;
  }
  assert.equal(
    await getErrorMessage(endless()),
    "Cannot read the input: it is larger than 100 MiB",
  );
});

test("a document's URL is always downloaded, but its $refs only with allowNetwork", async (t) => {
  const asked: string[] = [];
  const onDisk = pathToFileURL(join(folderWith(t, { "a.json": {} }), "a.json"));
  const files: Record<string, unknown> = {
    "/api": withSchema({ $ref: "a" }),
    "/a": { enum: ["far"] },
    "/prying": withSchema({ $ref: onDisk }),
  };
  const { url, close } = await listen((req, res) => {
    asked.push(req.url!);
    res.writeHead(req.url! in files ? 200 : 404).end(JSON.stringify(files[req.url!]));
  });
  t.after(close);

  assert.match(
    await getErrorMessage(`${url}/api`),
    /\/a is on the network; pass --allow-network to download it$/,
  );
  assert.match(await getErrorMessage(toBytes(withSchema({ $ref: `${url}/a` }))), /--allow-network/);
  assert.deepEqual(asked, ["/api"]);
  assert.match((await generate(new URL("/api", url), { allowNetwork: true })).code, /A: "far"/);
  assert.match(
    await getErrorMessage(`${url}/prying`, true),
    /may not refer to a file on this machine$/,
  );
  assert.equal(
    await getErrorMessage(`${url}/absent?token=secret`),
    `Cannot read ${url}/absent: the server answered 404`,
  );
});
