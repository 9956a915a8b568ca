import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { generate } from "@hulla/api-openapi";
import { write } from "../../scripts/shell.ts";
import type { Owner } from "./server.ts";

/**
 * Creates a temporary folder with these files, and removes it when the test ends. A value other
 * than a string or bytes is written as JSON.
 */
export function folderWith(test: Owner, files: Record<string, unknown> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "hulla-"));
  test.after(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) write(join(folder, name), content);
  return folder;
}

/** Encodes a document for `generate`. A value other than a string is serialized as JSON. */
export function toBytes(document: unknown): Uint8Array {
  return new TextEncoder().encode(
    typeof document === "string" ? document : JSON.stringify(document),
  );
}

const PRELUDE = `import { expectTypeOf } from "expect-type";
import { api, type InferArgs, type InferResult } from "@hulla/api";
import { failed, openapi } from "@hulla/api-request/openapi";
import { type components, type paths, rules } from "./generated.ts";
export { rules };
export const client = api({ context: { baseURL: "" } }).router({ name: "client", routes: openapi<paths>(rules), adapters: { failed } });
type Client = typeof client;
type Schemas = components["schemas"];
type Input<M extends keyof Client["~routes"], P extends keyof Client["~routes"][M]> = NonNullable<InferArgs<Client, M, P>[0]>;
type Output<M extends keyof Client["~routes"], P extends keyof Client["~routes"][M]> = Awaited<InferResult<Client, M, P>>;
`;

/**
 * Generates a document's file, then type-checks and imports `program`, which can use the names in
 * `PRELUDE`. Resolves to the program's exports, with the generator's `code` and `warnings`.
 */
export async function generateClient(
  test: Owner,
  source: string | Uint8Array,
  program = "",
  // deno-lint-ignore no-explicit-any -- the program's exports
): Promise<any> {
  const { code, warnings } = await generate(source);
  const files = { "generated.ts": code, "main.ts": PRELUDE + program };
  // Imported here, so that tests which only need the helpers above do not load the compiler.
  const errors = (await import("./type_errors.ts")).getTypeErrors(files);
  if (errors) throw new Error(`Cannot compile the generated program:\n${errors}`);
  const main = join(folderWith(test, files), "main.ts");
  return { ...await import(pathToFileURL(main).href), code, warnings };
}
