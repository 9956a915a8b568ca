/**
 * The `safe` adapter, which makes any router's calls return Results. It has its own entry point, so
 * that importing `@hulla/control` does not load `@hulla/api`.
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
