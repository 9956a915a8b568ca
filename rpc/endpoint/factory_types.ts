// The functions that create endpoints. Each has one signature for a lone schema and for a list: with
// overloads, the compiler reports a wrong result as a long "No overload matches this call". Each tests
// `Input` itself, which is cheaper to check for an endpoint whose wraps need none.
import type { StandardSchema } from "@hulla/api";
import type { WithMethod } from "./context_types.ts";
import type { Endpoint } from "./endpoint_types.ts";
import type { AnyFailure } from "./guard.ts";
import type { EndpointOptions, GetOptions } from "./options.ts";
import type { CallerArgs, HandlerArgs, SchemaTypes, SchemaWithTypes } from "./schema_types.ts";
import type { StreamEndpoint, StreamFailures, StreamResult, WithSignal } from "./stream_types.ts";
import type { NameIfInputFits } from "./wrap_types.ts";

/**
 * Creates endpoints whose functions get the context `CTX`. Their guards and wraps may return
 * `GuardFailures`, and the wraps need the first argument to be an `Input`.
 */
export interface EndpointFactory<CTX, GuardFailures = never, Input = unknown> {
  /** Creates an endpoint from a schema for its one argument, or from a list with one for each. */
  <
    N extends string,
    R,
    Types extends SchemaTypes = never,
    const S extends readonly StandardSchema[] = [],
    Files extends boolean = false,
  >(
    name: unknown extends Input ? N : NameIfInputFits<N, Types, S, Input>,
    schemas: SchemaWithTypes<Types> | S,
    fn: (...args: HandlerArgs<Types, S, CTX>) => R,
    options?: EndpointOptions<Files>,
  ): Endpoint<N, CallerArgs<Types, S>, R, GuardFailures, "call", Files>;
  /** Creates a read-only endpoint, which clients call with a cacheable GET. */
  get<
    N extends string,
    R,
    Types extends SchemaTypes = never,
    const S extends readonly StandardSchema[] = [],
    Files extends boolean = false,
  >(
    name: unknown extends Input ? N : NameIfInputFits<N, Types, S, Input>,
    schemas: SchemaWithTypes<Types> | S,
    fn: (...args: HandlerArgs<Types, S, WithMethod<CTX, "get", "request">>) => R,
    options?: GetOptions<Files>,
  ): Endpoint<N, CallerArgs<Types, S>, R, GuardFailures, "get", Files>;
  /** Creates an endpoint that streams items, over SSE. */
  stream<
    N extends string,
    R extends StreamResult,
    Types extends SchemaTypes = never,
    const S extends readonly StandardSchema[] = [],
  >(
    name: unknown extends Input ? N : NameIfInputFits<N, Types, S, Input>,
    schemas: SchemaWithTypes<Types> | S,
    fn: (...args: HandlerArgs<Types, S, WithSignal<WithMethod<CTX, "stream", "custom">>>) => R,
    options?: EndpointOptions,
  ): StreamEndpoint<N, CallerArgs<Types, S>, R, GuardFailures>;
}

/**
 * An {@linkcode EndpointFactory} with an output schema. Its functions must return a `Returned` (or yield
 * it, in a stream), and callers get an `Output`.
 */
export interface OutputFactory<CTX, Returned, Output, GuardFailures = never, Input = unknown> {
  /** Creates an endpoint from a schema for its one argument, or from a list with one for each. */
  <
    N extends string,
    R extends Returned | AnyFailure | Promise<Returned | AnyFailure>,
    Types extends SchemaTypes = never,
    const S extends readonly StandardSchema[] = [],
    Files extends boolean = false,
  >(
    name: unknown extends Input ? N : NameIfInputFits<N, Types, S, Input>,
    schemas: SchemaWithTypes<Types> | S,
    fn: (...args: HandlerArgs<Types, S, CTX>) => R,
    options?: EndpointOptions<Files>,
  ): Endpoint<N, CallerArgs<Types, S>, Output, GuardFailures, "call", Files, ReturnedFailures<R>>;
  /** Creates a read-only endpoint, which clients call with a cacheable GET. */
  get<
    N extends string,
    R extends Returned | AnyFailure | Promise<Returned | AnyFailure>,
    Types extends SchemaTypes = never,
    const S extends readonly StandardSchema[] = [],
    Files extends boolean = false,
  >(
    name: unknown extends Input ? N : NameIfInputFits<N, Types, S, Input>,
    schemas: SchemaWithTypes<Types> | S,
    fn: (...args: HandlerArgs<Types, S, WithMethod<CTX, "get", "request">>) => R,
    options?: GetOptions<Files>,
  ): Endpoint<N, CallerArgs<Types, S>, Output, GuardFailures, "get", Files, ReturnedFailures<R>>;
  /** Creates an endpoint that streams items, over SSE. */
  stream<
    N extends string,
    R extends StreamResult<Returned>,
    Types extends SchemaTypes = never,
    const S extends readonly StandardSchema[] = [],
  >(
    name: unknown extends Input ? N : NameIfInputFits<N, Types, S, Input>,
    schemas: SchemaWithTypes<Types> | S,
    // The second member gives `yield` its contextual type, without which literals would be widened.
    fn: (
      ...args: HandlerArgs<Types, S, WithSignal<WithMethod<CTX, "stream", "custom">>>
    ) => R | AsyncGenerator<Returned, void, never>,
    options?: EndpointOptions,
  ): StreamEndpoint<
    N,
    CallerArgs<Types, S>,
    AsyncIterable<Output>,
    GuardFailures,
    StreamFailures<R>
  >;
}

/**
 * The `Failure` types among the results of a function that may be async. `Awaited` would cost more.
 * @internal
 */
export type ReturnedFailures<R> = R extends Promise<infer T>
  ? T extends { "~failure": unknown } ? T : never
  : R extends { "~failure": unknown } ? R
  : never;
