import type { AnyTable } from "../route_table.ts";
import type { ItemStream } from "./create_stream.ts";
import type { KnownName } from "./compiler_messages.ts";

/**
 * The item type of `R`, an async iterable or a promise of one. It is `never` for any other type.
 */
export type ItemOf<R> = R extends Promise<ItemStream<infer Item>> ? Item
  : Awaited<R> extends AsyncIterable<infer Item> ? Item
  : never;

/**
 * `N` if it names a streaming route in `Routes`. Otherwise an error message, or the valid names.
 */
export type StreamName<N, Routes extends AnyTable> = [N] extends [keyof Routes]
  ? Awaited<Routes[N]["result"]> extends AsyncIterable<unknown> ? N
  : "This route does not give a stream"
  : KnownName<N, keyof Routes>;

/**
 * `Call`, an adapter's function for the method `M` of the table `T`. If that method has stream
 * endpoints, it is instead a function that makes every call a type error showing `Why`. It checks
 * the routes, because a custom method may also be named `stream`.
 */
export type UnlessStream<T extends AnyTable, M, Call, Why> = M extends "stream"
  ? "~stream" extends keyof T[M][keyof T[M]]["call"] ? (route: Why, ...args: unknown[]) => never
  : Call
  : Call;
