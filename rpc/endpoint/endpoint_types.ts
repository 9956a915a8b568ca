import type { Args, StandardSchema } from "@hulla/api";
import type { KnownSignature } from "@hulla/api/adapter";
import type { CallError } from "../errors/call_error.ts";
import type { ExtractFailures } from "./fail.ts";
import type { EndpointOptions, GetOptions } from "./options.ts";
import type {
  SchemaInputs,
  SchemaOutputs,
  SchemaTypes,
  SchemaWithTypes,
  SingleInput,
} from "./schema_types.ts";
import type { StreamMaker } from "./stream_types.ts";
import type { AnyFailure, GuardAdditions, UseFailMessage } from "./guard.ts";

/**
 * A route that validates the arguments `A`, and resolves to its function's result `R` without the
 * failures. `GuardFailures` are its guards' failures, and `Files` is its `files` option.
 */
export interface Endpoint<
  Name extends string,
  A extends Args,
  R,
  GuardFailures = never,
  Method = "call",
  Files = false,
> extends KnownSignature<A, Promise<SuccessOf<R>>> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** The router's function that serves it: `call` or `get`. */
  readonly method: Method;
  /** Drops extra arguments and returns the rest, still unvalidated. */
  readonly fn: (...args: A) => Args;
  /** Runs the guards, the schemas and the endpoint's function. */
  // deno-lint-ignore no-explicit-any -- the context was checked when the route was created
  readonly resolver: (args: Args, ctx: any) => Promise<SuccessOf<R>>;
  /** A call always returns a promise: it rejects, and never throws. */
  readonly async: true;
  /** Middleware runs before validation, so it sees the arguments as `unknown`. */
  readonly untrusted: true;
  /** Type-level only: the errors that it or its guards return, for the adapter `failed`. */
  readonly "~failures"?: CallError & (ExtractFailures<Awaited<R>> | GuardFailures);
  /** Type-level only: whether a `Blob` result is sent as a download. */
  readonly "~files"?: Files;
}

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

/**
 * The context, with the `method` and `type` of a `get` or a `stream`.
 * @internal
 */
export type WithMethod<CTX, Method, Type> =
  & DistributiveOmit<CTX, "method" | "type">
  & { readonly method: Method; readonly type: Type };

/** @internal */
export type MergeContext<CTX, Extra> = Extra extends AnyFailure ? never
  : Extra extends object
    ? [keyof Extra & ReservedKey] extends [never] ? DistributiveOmit<CTX, keyof Extra> & Extra
    : DistributiveOmit<CTX, Exclude<keyof Extra, ReservedKey>> & Omit<Extra, ReservedKey>
  : CTX;

/**
 * The context keys that the router sets. A guard cannot override them.
 * @internal
 */
export type ReservedKey = "route" | "method" | "routerName" | "args" | "type";

/**
 * `Omit`, applied to each member of a union.
 * @internal
 */
export type DistributiveOmit<T, Keys extends PropertyKey> = T extends unknown ? Omit<T, Keys>
  : never;

/**
 * A function's result, awaited and without its failures.
 * @internal
 */
export type SuccessOf<R> = R extends { then: unknown } | AnyFailure
  ? Exclude<Awaited<R>, AnyFailure>
  : R;
