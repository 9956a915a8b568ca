/**
 * Creates a router from an OpenAPI document's types, with a route for every operation and no
 * generated code per operation.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { openapi } from "@hulla/api-request/openapi";
 *
 * // `hulla-openapi` writes these types from a document.
 * type paths = {
 *   "/orders/{id}": {
 *     get: {
 *       parameters: { path: { id: number } };
 *       responses: { 200: { content: { "application/json": { item: string } } } };
 *     };
 *   };
 * };
 *
 * const a = api({ context: { baseURL: "https://shop.example/v1" } });
 * const shop = a.router({ name: "shop", routes: openapi<paths>() });
 * const load = () => shop.get("/orders/{id}", { path: { id: 7 } }); // Promise<{ item: string }>
 * ```
 *
 * @module
 */
export { failed, type FailedAdapter, type FailedCheck } from "./failed/failed.ts";
export type { OpenAPIRoute, OpenAPISignature, OpenAPITable } from "./openapi/operation_types.ts";
export { openapi, openapiFull } from "./openapi/routes.ts";
export {
  openapiStream,
  type OpenAPIStreamSignature,
  type OpenAPIStreamTable,
} from "./openapi/stream_routes.ts";
export type { OperationRule, Reading, Rules, Style } from "./openapi/rules.ts";
