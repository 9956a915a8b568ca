import type { Args } from "@hulla/api";
import type { AnyTable, ItemStream } from "@hulla/api/adapter";
import type { JSONPost } from "@hulla/api-request";
import type { Err, Ok } from "@hulla/control";
import type { CallError } from "../errors/call_error.ts";
import type { AsJSON, PlainJSON } from "./as_json.ts";

/**
 * The client's table for the server's table `T`. With `IsExact`, a serializer carries the
 * results as they are.
 */
export type RemoteTable<T extends AnyTable, IsExact> = {
  [M in "call" | (("get" | "stream") & keyof T)]: M extends "stream"
    ? { [N in keyof T["stream"]]: RemoteStreamSignature<N, T["stream"][N], IsExact> }
    : M extends "get" ? { [N in keyof T["get"]]: RemoteSignature<N, T["get"][N], IsExact, "get"> }
    : { [N in keyof T["call"]]: RemoteSignature<N, T["call"][N], IsExact> };
};

/** As {@linkcode RemoteSignature}, for a stream endpoint. */
export interface RemoteStreamSignature<Name, OnServer extends AnyTable, IsExact> {
  /** What the endpoint's schemas accept. */
  readonly args: OnServer["args"];
  /** Its items, as they arrive. */
  readonly result: IsExact extends true ? OnServer["result"]
    : RemoteStreamResult<OnServer["result"]>;
  /** The route object. */
  readonly call: RemoteRoute<Name & string, this["args"], this["result"], "stream"> & {
    readonly "~stream"?: unknown;
  };
  /** The errors that the endpoint or its guards return, as they arrive. */
  readonly failures: RemoteFailures<NonNullable<OnServer["call"]["~failures"]>, IsExact>;
}

/** @internal */
export type RemoteStreamResult<Pending> = Pending extends Promise<ItemStream<PlainJSON | void>>
  ? Pending
  : Pending extends Promise<ItemStream<infer Item>> ? Promise<ItemStream<Deserialized<Item>>>
  : never;

/** An interface, so that the compiler works a member out only when a call uses it. */
export interface RemoteSignature<Name, OnServer extends AnyTable, IsExact, Method = "call"> {
  /** What the endpoint's schemas accept. */
  readonly args: OnServer["args"];
  /** What the endpoint returns, as it arrives. */
  readonly result: IsExact extends true ? OnServer["result"]
    : RemoteResult<OnServer["result"], OnServer>;
  /** The route object. */
  readonly call: RemoteRoute<Name & string, this["args"], this["result"], Method>;
  /** The errors that the endpoint or its guards return, as they arrive. */
  readonly failures: RemoteFailures<NonNullable<OnServer["call"]["~failures"]>, IsExact>;
}

/** @internal */
export type RemoteFailures<Failure, IsExact> = IsExact extends true ? Failure
  : Failure extends { status: infer Status; data: infer Data }
    ? CallError & { readonly status: Status; readonly data: AsJSON<Data> }
  : never;

/** The route that calls an endpoint. */
export interface RemoteRoute<Name extends string, A extends Args, Result, Method = "call"> {
  /** The endpoint's name. */
  readonly route: Name;
  /** The router's function that serves it. */
  readonly method: Method;
  /** Makes the request, which an `fn` interceptor may change. */
  readonly fn: (...args: A) => JSONPost;
  /** Sends it. */
  readonly resolver: (req: JSONPost, ctx: never) => Result;
  /** Whatever fails in a call, it rejects. */
  readonly async: true;
}

/**
 * Most results are plain JSON already, which is far cheaper to see than to work out.
 * @internal
 */
export type RemoteResult<Pending, OnServer extends AnyTable> = Pending extends
  Promise<PlainJSON | void> ? Pending
  : Pending extends Promise<infer T>
    ? Promise<true extends OnServer["call"]["~files"] ? DeserializedOrFile<T> : Deserialized<T>>
  : never;

/** @internal */
export type DeserializedOrFile<T> = 0 extends 1 & T ? T : T extends Blob ? File : Deserialized<T>;

/**
 * A Result keeps its methods and its tag. `any` extends both sides of a condition, so it comes first.
 * @internal
 */
export type Deserialized<T> = 0 extends 1 & T ? T
  : T extends { pair: unknown } ? ResultAsJSON<T>
  : AsJSON<T>;

/** @internal */
export type ResultAsJSON<T> = T extends { ok: true; tag: infer Tag extends string; value: infer V }
  ? Ok<AsJSON<V>, Tag>
  : T extends { ok: false; tag: infer Tag extends string; error: infer E } ? Err<AsJSON<E>, Tag>
  : AsJSON<T>;
