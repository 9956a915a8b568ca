// The generator's type tests prove nothing unless generateClient fails on a wrong type.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createDocument, echoPath, list, object, text } from "./documents.ts";
import { generateClient } from "./generated.ts";
import { getTypeErrors } from "./type_errors.ts";

const document = createDocument({
  "/": echoPath(object({ tags: list(text), note: text }, ["tags"])),
});

test("generateClient rejects a program with a type error, under deno.json's strict options", async (t) => {
  const cases = [
    ['expectTypeOf<Output<"post", "/">["tags"]>().toEqualTypeOf<number[]>();', /TS2344/],
    ['() => client.post("/", { body: { tags: [1] } });', /TS2769|TS2322/],
    ['// @ts-expect-error: unused\n() => client.post("/", { body: { tags: [] } });', /TS2578/],
    ['export const body: Input<"post", "/">["body"] = { tags: [], note: undefined };', /TS2375/],
    ['export const first = (body: Output<"post", "/">): string => body.tags[0];', /TS2322/],
    ['import "./missing.ts";', /TS2882/],
    ["const = ;", /TS1134/],
  ] as const;
  for (const [program, error] of cases) {
    await assert.rejects(generateClient(t, document, program), error);
  }
  await generateClient(t, document, '() => client.post("/", { body: { tags: ["a"] } });');
});

test("getTypeErrors reports an error in an imported file, and does not cache it", () => {
  const main = 'export type { A } from "./generated.ts";';
  const check = (code: string) => getTypeErrors({ "generated.ts": code, "main.ts": main });
  assert.match(check("export type A = Missing;"), /generated\.ts.*TS2304/);
  assert.equal(check("export type A = string;"), "");
});
