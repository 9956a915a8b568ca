/**
 * Serves a router's endpoints as a public REST API, with an OpenAPI document that is written from them.
 *
 * @example
 * ```ts
 * import { serverApi } from "@hulla/api-rpc";
 * import { openapiDocument, rest, serveRest } from "@hulla/api-rpc/rest";
 * import { z } from "zod";
 *
 * const a = serverApi();
 * const math = a.router({ name: "math", routes: [a.endpoint.get("double", z.int(), (n) => n * 2)] });
 *
 * const routes = [rest(math, { "GET /double/:n": { to: "double" } })];
 * const document = openapiDocument({ routes, info: { title: "Math", version: "1" }, servers: [{ url: "/v1" }] });
 * const handler = serveRest({ prefix: "/v1", routes, document });
 * ```
 *
 * @module
 */
export type { OpenAPIDocument, OpenAPIOperation } from "./rest/document/document_types.ts";
export { openapiDocument, type OpenAPIDocumentConfig } from "./rest/document/openapi_document.ts";
export { serveRest, type ServeRestConfig } from "./rest/handler/serve_rest.ts";
export type { RestEntryOptions } from "./rest/table/entry_types.ts";
export { type WithData, withData } from "./rest/table/failures.ts";
export { rest, type RestOptions, type RestRoutes } from "./rest/table/rest.ts";
