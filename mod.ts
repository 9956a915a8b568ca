/**
 * Every package that an app ships, in one module. The two cache adapters are namespaces, since their names clash.
 *
 * @module
 */
export * from "./core/mod.ts";
export * from "./request/mod.ts";
export * from "./request/openapi.ts";
export * from "./rpc/mod.ts";
export * from "./rpc/rest.ts";
export * from "./control/mod.ts";
export * from "./control/adapter.ts";
export * as query from "./query/mod.ts";
export * as swr from "./swr/mod.ts";
