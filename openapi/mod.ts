/**
 * Generates one TypeScript file from an OpenAPI document: its `paths` and `components`, and the
 * `rules` that `@hulla/api-request/openapi` needs. The command is `hulla-openapi`.
 *
 * @example
 * ```ts
 * import { generate } from "@hulla/api-openapi";
 *
 * const document = new TextEncoder().encode('{ "openapi": "3.1.0", "paths": { "/ping": { "get": {} } } }');
 * const { code } = await generate(document);
 * code.includes('"/ping"'); // true
 * ```
 *
 * @module
 */
export { DocumentError } from "./model/document_error.ts";
export { generate, type Generated, type GenerateOptions } from "./generate.ts";
