/**
 * Typed routers of plain functions: define each call once, and use it everywhere with exact types.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 *
 * const a = api();
 * const cart = a.router({
 *   name: "cart",
 *   routes: [a.procedure("total", (prices: number[]) => prices.reduce((x, y) => x + y, 0))],
 * });
 * cart.call("total", [1, 2]); // 3
 * ```
 *
 * @module
 */
export { type Api, api, type ApiConfig, type RouterMaker, type RouterWith } from "./api.ts";
export type { Context, ExtraContext } from "./context.ts";
export type { RouterConfig } from "./create_router.ts";
export type { Interceptors, Middleware } from "./pipeline.ts";
export type { Procedure, ProcedureMaker } from "./procedure.ts";
export { method } from "./route.ts";
export type { AnyRoute, Args, Call, Fn, Obj, Resolver } from "./route.ts";
export type { InferArgs, InferResult, RouteTable, Signature, Typed } from "./route_table.ts";
export type { Invoker, Router, RouterBase } from "./router.ts";
export type { AdapterTools, FittedAdapters, RouterAdapter } from "./router_adapter.ts";
export type { StandardSchema, ValidationIssue } from "./standard_schema.ts";
export type { ItemStream } from "./toolkit/create_stream.ts";
export { input, output, type Validated } from "./validation.ts";
export { ValidationError } from "./validation_error.ts";
