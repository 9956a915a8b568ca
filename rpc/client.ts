/**
 * The client of a served router, with none of the server's code. Use it under `require`, or with a
 * bundler that does not tree-shake, such as React Native's. `@hulla/api-rpc` exports all of this too.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { failed, remote, type ServedRouter } from "@hulla/api-rpc/client";
 *
 * const a = api({ context: { baseURL: "/rpc" } });
 * const connect = <R extends ServedRouter = never>(name: R["routerName"]) =>
 *   a.router({ name, routes: remote<R>(), adapters: { failed } });
 * ```
 *
 * @module
 */
export { failed } from "@hulla/api-request/internal";
export type { FailedAdapter, FailedCheck } from "@hulla/api-request/openapi";
export type { AsJSON, NotInJSON } from "./client/as_json.ts";
export { batch, type BatchOptions } from "./client/batch.ts";
export { remote } from "./client/remote.ts";
export type {
  RemoteRoute,
  RemoteSignature,
  RemoteStreamSignature,
  RemoteTable,
} from "./client/remote_types.ts";
export type { ServedRouter } from "./endpoint/served.ts";
export { CallError, isCallError } from "./errors/call_error.ts";
