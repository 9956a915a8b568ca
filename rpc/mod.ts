/**
 * Serves a router over HTTP, and creates a typed client from the router's type.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { remote, serve, serverApi } from "@hulla/api-rpc";
 * import { z } from "zod";
 *
 * const a = serverApi();
 * const words = a.router({
 *   name: "words",
 *   routes: [a.endpoint("length", z.string(), (word) => word.length)],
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
export {
  type AsJSON,
  batch,
  type BatchOptions,
  CallError,
  failed,
  type FailedAdapter,
  type FailedCheck,
  isCallError,
  type NotInJSON,
  remote,
  type RemoteRoute,
  type RemoteSignature,
  type RemoteStreamSignature,
  type RemoteTable,
  type ServedRouter,
} from "./client.ts";
export { endpoint } from "./endpoint/endpoint.ts";
export type { EndpointBuilder } from "./endpoint/builder_types.ts";
export type { Endpoint } from "./endpoint/endpoint_types.ts";
export type { EndpointFactory, OutputFactory } from "./endpoint/factory_types.ts";
export type { EndpointMaker, GetMaker } from "./endpoint/maker_types.ts";
export {
  type BoundServerRouter,
  type ServerApi,
  serverApi,
  type ServerApiConfig,
  type ServerRouter,
  type UnboundServerRouter,
} from "./endpoint/server_api.ts";
export type { Next, Passed } from "./endpoint/wrap_types.ts";
export { fail, type Failure } from "./endpoint/fail.ts";
export type { EndpointOptions, GetOptions } from "./endpoint/options.ts";
export { served, type ServedAdapter } from "./endpoint/served.ts";
export type { StreamEndpoint, StreamMaker } from "./endpoint/stream_types.ts";
export type { CORSOptions } from "./server/cors.ts";
export { nodeListener } from "./server/node/node_listener.ts";
export type { FailedCall } from "./server/on_error.ts";
export { serve, type ServeConfig } from "./server/serve.ts";

// These turn up in the declarations that the compiler writes for an exported builder or generic helper.
export type {
  CallContext,
  DistributiveOmit,
  MergeContext,
  WithMethod,
} from "./endpoint/context_types.ts";
export type { SingleInput } from "./endpoint/schema_types.ts";
export type { MergeAdditions } from "./endpoint/wrap_types.ts";
