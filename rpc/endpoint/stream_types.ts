import type { Args, StandardSchema } from "@hulla/api";
import type { ItemStream, KnownSignature } from "@hulla/api/adapter";
import type { CallError } from "../errors/call_error.ts";
import type { ExtractFailures } from "./fail.ts";
import type { AnyFailure } from "./guard.ts";
import type { EndpointOptions } from "./options.ts";
import type {
  SchemaInputs,
  SchemaOutputs,
  SchemaTypes,
  SchemaWithTypes,
  SingleInput,
} from "./schema_types.ts";

/**
 * A route that validates the arguments `A`, and streams the items of the async iterable `R` that its
 * function returns. `GuardFailures` are those of its guards and wraps. With an output schema, `R` yields
 * the schema's output, and the function's failures are in `Failures`.
 */
export interface StreamEndpoint<
  Name extends string,
  A extends Args,
  R,
  GuardFailures = never,
  Failures = never,
> extends KnownSignature<A, Promise<ItemStream<YieldedBy<R>>>> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** Streams are served by `router.stream`. */
  readonly method: "stream";
  /** Drops extra arguments and returns the rest, still unvalidated. */
  readonly fn: (...args: A) => Args;
  /** Runs the guards, the schemas and the endpoint's function. */
  // deno-lint-ignore no-explicit-any -- the context was checked when the route was created
  readonly resolver: (args: Args, ctx: any) => Promise<ItemStream<YieldedBy<R>>>;
  /** A call always returns a promise: it rejects, and never throws. */
  readonly async: true;
  /** Middleware runs before validation, so it sees the arguments as `unknown`. */
  readonly untrusted: true;
  /** Type-level only: keeps adapters from caching the stream itself. */
  readonly "~stream"?: unknown;
  /** Type-level only: the failures, apart by where they come from, for `rest`. */
  readonly "~failuresBy"?: {
    readonly fn: ExtractFailures<StreamFailures<R>> | ExtractFailures<Failures>;
    readonly guards: GuardFailures;
  };
  /** Type-level only: the errors that it, its generator or its guards return, for the adapter `failed`. */
  readonly "~failures"?:
    & CallError
    & (
      | ExtractFailures<Awaited<R>>
      | ExtractFailures<ReturnedBy<Awaited<R>>>
      | ExtractFailures<Failures>
      | GuardFailures
    );
}

/** The builder of stream endpoints. Their functions get the context `CTX`, always with a `signal`. */
export interface StreamMaker<CTX, GuardFailures = never> {
  /** Creates a stream endpoint with one argument. */
  <N extends string, Types extends SchemaTypes, R extends StreamResult>(
    name: N,
    schema: SchemaWithTypes<Types>,
    fn: (input: Types["output"], ctx: WithSignal<CTX>) => R,
    options?: EndpointOptions,
  ): StreamEndpoint<N, SingleInput<Types["input"]>, R, GuardFailures>;
  /** Creates a stream endpoint from a schema for each argument. */
  <N extends string, const S extends readonly StandardSchema[], R extends StreamResult>(
    name: N,
    schemas: S,
    fn: (...args: [...SchemaOutputs<S>, ctx: WithSignal<CTX>]) => R,
    options?: EndpointOptions,
  ): StreamEndpoint<N, SchemaInputs<S>, R, GuardFailures>;
}

/** @internal */
export type WithSignal<CTX> = CTX & { readonly signal: AbortSignal };

/**
 * What a stream endpoint's function may return.
 * @internal
 */
export type StreamResult<Item = unknown> =
  | ItemSource<Item>
  | AnyFailure
  | Promise<ItemSource<Item> | AnyFailure>;

/**
 * `for await` discards a generator's return value, so it must be `void` or a failure. The first member
 * of the union is only a fast path for the type checker.
 * @internal
 */
export type ItemSource<Item> =
  | AsyncGenerator<Item, AnyFailure | void, never>
  | IterableWithoutReturn<Item>;

/** @internal */
export interface IterableWithoutReturn<Item> {
  [Symbol.asyncIterator](): { next(): Promise<IteratorResult<Item, AnyFailure | void>> };
}

/** @internal */
export type YieldedBy<R> = R extends AsyncGenerator<infer Item, unknown, never> ? Item
  : R extends Promise<infer Inner> ? YieldedBy<Inner>
  : R extends AsyncIterable<infer Item> ? Item
  : never;

/** @internal */
export type ReturnedBy<R> = R extends AsyncGenerator<unknown, infer Returned, never> ? Returned
  : never;

/**
 * The `Failure` types that a stream function or its generator returns.
 * @internal
 */
export type StreamFailures<R> =
  | Extract<Awaited<R>, { "~failure": unknown }>
  | Extract<ReturnedBy<Awaited<R>>, { "~failure": unknown }>;
