/**
 * The adapter `safe`, which lets any router return Results. It has an entry point of its own, so that
 * `@hulla/control` loads nothing of `@hulla/api`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { safe } from "@hulla/control/adapter";
 *
 * const a = api();
 * const text = a.router({ name: "text", routes: [a.procedure("decode", decodeURI)], adapters: { safe } });
 * const [decoded, error] = text.safe.call("decode", "%").pair(); // [undefined, URIError]
 * ```
 *
 * @module
 */
export { safe, type SafeAdapter, type SafeCall, type SafeResult } from "./safe.ts";
