/**
 * Serves a router over HTTP, and makes its client from its type alone.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { endpoint, remote, serve, served } from "@hulla/api-rpc";
 * import { z } from "zod";
 *
 * const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
 * const words = a.router({
 *   name: "words",
 *   routes: [a.endpoint("length", z.string(), (word) => word.length)],
 *   adapters: { served },
 * });
 * const handler = serve({ prefix: "/rpc", routers: [words] });
 *
 * // A client needs only the type. This one skips the network.
 * const fetch = (url: string, init: RequestInit) => handler(new Request(url, init));
 * const client = api({ context: { baseURL: "https://app.example/rpc", requestInit: { fetch } } })
 *   .router({ name: "words", routes: remote<typeof words>() });
 * await client.call("length", "four"); // 4
 * ```
 *
 * @module
 */
export { failed } from "@hulla/api-request/openapi";
export { CallError, isCallError } from "./errors/call_error.ts";
export { fail, type Failure } from "./endpoint/fail.ts";
export { nodeListener } from "./server/node/node_listener.ts";
export type { FailedCall } from "./server/report.ts";
export type { AsJSON, NotInJSON } from "./client/as_json.ts";
export { batch, type BatchOptions } from "./client/batch.ts";
export { remote } from "./client/remote.ts";
export type {
  RemoteRoute,
  RemoteSignature,
  RemoteStreamSignature,
  RemoteTable,
} from "./client/remote_types.ts";
export type { StreamEndpoint, StreamMaker } from "./endpoint/stream_types.ts";
export { endpoint } from "./endpoint/endpoint.ts";
export type { Endpoint, EndpointMaker, GetMaker } from "./endpoint/endpoint_types.ts";
export type { EndpointOptions, GetOptions } from "./endpoint/options.ts";
export type { CORSOptions } from "./server/cors.ts";
export { serve, type ServeConfig } from "./server/serve.ts";
export { served, type ServedAdapter, type ServedRouter } from "./endpoint/served.ts";
