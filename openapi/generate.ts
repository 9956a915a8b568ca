import { resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { emitRules } from "./emit/rules.ts";
import { emitTypes } from "./emit/types.ts";
import type { Document } from "./model/document.ts";
import { DocumentError } from "./model/document_error.ts";
import { summarizeWarnings, type Warn, type Warning } from "./model/warnings.ts";
import { normalizeBinary } from "./normalize/binary.ts";
import { markOverriddenParts } from "./normalize/conflicts.ts";
import { breakCompositionCycles } from "./normalize/cycles.ts";
import { normalizeOperation } from "./normalize/operations.ts";
import { readDocument } from "./read/document_reader.ts";
import { type DocumentFile, type OnProgress, readFile, readStream } from "./read/files.ts";

/** The options of {@linkcode generate}. */
export interface GenerateOptions {
  /**
   * Allows downloading the target of a `$ref`. A `source` that is a URL is downloaded either way.
   *
   * @default false
   */
  readonly allowNetwork?: boolean | undefined;
  /**
   * Called with a description before each slow step, such as a download.
   *
   * @default undefined
   */
  readonly onProgress?: ((step: string) => void) | undefined;
}

/** The result of {@linkcode generate}. */
export interface Generated {
  /** The contents of the TypeScript file. The same document always produces the same text. */
  readonly code: string;
  /** The parts of the document that are invalid or unsupported, with one line for each kind. */
  readonly warnings: string[];
}

const HEADER =
  `// Written by @hulla/api-openapi from an OpenAPI document. Change the document, not this file.
// deno-fmt-ignore-file
// deno-lint-ignore-file
/* eslint-disable */
`;

/** Above this many operations, emitting the types is slow enough to report as progress. */
const PROGRESS_THRESHOLD = 500;

/**
 * Generates a TypeScript file with the `paths`, `components` and `rules` of an OpenAPI 3.0 to 3.2 or
 * Swagger 2.0 document, in JSON or YAML. `source` is a path, a URL or the document's bytes. For
 * bytes, a relative `$ref` is resolved from the working directory.
 *
 * @example
 * ```ts
 * import { generate } from "@hulla/api-openapi";
 *
 * const document = new TextEncoder().encode("openapi: 3.1.0");
 * (await generate(document)).warnings; // ["the document has no operations"]
 * ```
 *
 * @throws {DocumentError} If the document cannot be loaded, is invalid, or exceeds a size limit.
 */
export async function generate(
  source: string | URL | Uint8Array | AsyncIterable<Uint8Array>,
  { allowNetwork = false, onProgress = () => {} }: GenerateOptions = {},
): Promise<Generated> {
  const warnings: Warning[] = [];
  const warn: Warn = (warning) => void warnings.push(warning);
  const entry = await readSource(source, onProgress);
  try {
    const document = await readDocument(entry, allowNetwork, warn, onProgress);
    const count = document.operations.length;
    if (count > PROGRESS_THRESHOLD) onProgress(`Writing the types of ${count} operations`);
    return { code: emitFile(document, warn), warnings: summarizeWarnings(warnings) };
  } catch (cause) {
    if (cause instanceof DocumentError) throw cause;
    // An unexpected error, such as a stack overflow on a very long chain of schemas.
    throw new DocumentError(
      entry.name,
      `its types could not be written: ${(cause as Error).message}`,
      { cause },
    );
  }
}

function emitFile(document: Document, warn: Warn): string {
  breakCompositionCycles(document.schemas, warn);
  const normalized = document.operations.map((operation) =>
    normalizeOperation(operation, document.schemas, warn)
  );
  const operations = normalized.map(([operation]) => operation);
  const types = emitTypes(
    markOverriddenParts(normalizeBinary({ ...document, operations }), warn),
  );
  const rules = emitRules(
    new Map(normalized.map(([{ method, path }, rule]) => [`${method} ${path}`, rule])),
  );
  return [HEADER, types, rules].join("\n");
}

function readSource(
  source: Parameters<typeof generate>[0],
  onProgress: OnProgress,
): Promise<DocumentFile> {
  if (source instanceof URL) return readFile(source, onProgress);
  if (typeof source === "string") {
    const isURL = /^(https?|file):\/\//i.test(source) && URL.canParse(source);
    return readFile(isURL ? new URL(source) : pathToFileURL(source), onProgress);
  }
  const url = pathToFileURL(resolve(process.cwd(), "input"));
  return readStream(source instanceof Uint8Array ? [source] : source, url, "the input", onProgress);
}
