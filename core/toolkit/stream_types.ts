import type { AnyTable } from "../route_table.ts";
import type { ItemStream } from "./create_stream.ts";
import type { KnownName } from "./compiler_messages.ts";

/** The items of a route's result `R`: an async iterable, or a promise of one. It is `never` for any other. */
export type ItemOf<R> = R extends Promise<ItemStream<infer Item>> ? Item
  : Awaited<R> extends AsyncIterable<infer Item> ? Item
  : never;

/** The name `N`, if that is a route among `Routes` that gives a stream; else what it should be. */
export type StreamName<N, Routes extends AnyTable> = [N] extends [keyof Routes]
  ? Awaited<Routes[N]["result"]> extends AsyncIterable<unknown> ? N
  : "This route does not give a stream"
  : KnownName<N, keyof Routes>;

/**
 * `Call`, an adapter's function for the method `M` of the table `T`, unless that method has stream
 * endpoints: then one that takes only the sentence `Why`. An app's own method may be named `stream` too.
 */
export type UnlessStream<T extends AnyTable, M, Call, Why> = M extends "stream"
  ? "~stream" extends keyof T[M][keyof T[M]]["call"] ? (route: Why, ...args: unknown[]) => never
  : Call
  : Call;
