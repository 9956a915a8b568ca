// The type of the builder that `endpoint(ctx)` returns. Existing programs depend on its guard types
// and overloads, so they cannot change. `.wrap` and `.output` return the types in builder_types.ts.
import type { StandardSchema } from "@hulla/api";
import type { EndpointBuilder } from "./builder_types.ts";
import type { MergeContext, WithMethod } from "./context_types.ts";
import type { Endpoint } from "./endpoint_types.ts";
import type { ExtractFailures } from "./fail.ts";
import type { AnyFailure, GuardAdditions, UseFailMessage } from "./guard.ts";
import type { EndpointOptions, GetOptions } from "./options.ts";
import type {
  SchemaInputs,
  SchemaOutputs,
  SchemaTypes,
  SchemaWithTypes,
  SingleInput,
} from "./schema_types.ts";
import type { StreamMaker } from "./stream_types.ts";

/** The endpoint builder. Functions get the context `CTX`, and guards may return `GuardFailures`. */
export interface EndpointMaker<CTX, GuardFailures = never> {
  /** Creates an endpoint with one argument. */
  <N extends string, Types extends SchemaTypes, R>(
    name: N,
    schema: SchemaWithTypes<Types>,
    fn: (input: Types["output"], ctx: CTX) => R,
  ): Endpoint<N, SingleInput<Types["input"]>, R, GuardFailures>;
  /** Creates an endpoint with one argument, and options. */
  <N extends string, Types extends SchemaTypes, R, Files extends boolean = false>(
    name: N,
    schema: SchemaWithTypes<Types>,
    fn: (input: Types["output"], ctx: CTX) => R,
    options: EndpointOptions<Files>,
  ): Endpoint<N, SingleInput<Types["input"]>, R, GuardFailures, "call", Files>;
  /** Creates an endpoint from a schema for each argument, with options. */
  <N extends string, const S extends readonly StandardSchema[], R, Files extends boolean = false>(
    name: N,
    schemas: S,
    fn: (...args: [...SchemaOutputs<S>, ctx: CTX]) => R,
    options: EndpointOptions<Files>,
  ): Endpoint<N, SchemaInputs<S>, R, GuardFailures, "call", Files>;
  /** Creates an endpoint from a schema for each argument. */
  <N extends string, const S extends readonly StandardSchema[], R>(
    name: N,
    schemas: S,
    fn: (...args: [...SchemaOutputs<S>, ctx: CTX]) => R,
  ): Endpoint<N, SchemaInputs<S>, R, GuardFailures>;
  /** Creates a read-only endpoint, which clients call with a cacheable GET. */
  readonly get: GetMaker<WithMethod<CTX, "get", "request">, GuardFailures>;
  /** Creates an endpoint that streams items, over SSE. */
  readonly stream: StreamMaker<WithMethod<CTX, "stream", "custom">, GuardFailures>;
  /**
   * Returns a builder whose endpoints run `guard` before validation. The guard rejects a call by
   * returning `fail(...)` or by throwing. An object that it returns is merged into the context.
   */
  use<Extra extends UseFailMessage | GuardAdditions | AnyFailure | void>(
    guard: (ctx: CTX) => Extra | Promise<Extra>,
  ): EndpointMaker<MergeContext<CTX, Extra>, GuardFailures | ExtractFailures<Extra>>;
  /** Returns a builder whose endpoints run inside a wrap, such as a transaction, after validation. */
  readonly wrap: EndpointBuilder<CTX, unknown, GuardFailures>["wrap"];
  /** Returns a builder whose endpoints' results are validated and stripped by a schema. */
  readonly output: EndpointBuilder<CTX, unknown, GuardFailures>["output"];
}

/** The builder of the endpoints that `router.get` calls. */
export interface GetMaker<CTX, GuardFailures = never> {
  /** Creates a `get` endpoint with one argument. */
  <N extends string, Types extends SchemaTypes, R, Files extends boolean = false>(
    name: N,
    schema: SchemaWithTypes<Types>,
    fn: (input: Types["output"], ctx: CTX) => R,
    options?: GetOptions<Files>,
  ): Endpoint<N, SingleInput<Types["input"]>, R, GuardFailures, "get", Files>;
  /** Creates a `get` endpoint from a schema for each argument. */
  <N extends string, const S extends readonly StandardSchema[], R, Files extends boolean = false>(
    name: N,
    schemas: S,
    fn: (...args: [...SchemaOutputs<S>, ctx: CTX]) => R,
    options?: GetOptions<Files>,
  ): Endpoint<N, SchemaInputs<S>, R, GuardFailures, "get", Files>;
}
