/**
 * The type of a value that JSON cannot serialize. It has no usable members, so any use of it is a
 * type error that shows `Why`.
 */
export interface NotInJSON<Why extends string> {
  /** Type-level only: does not exist at run time. Carries the explanation. */
  readonly "~why": Why;
}

/**
 * The type of `T` after a JSON round trip: a `Date` becomes a string, and a `Map` becomes
 * {@linkcode NotInJSON}.
 */
export type AsJSON<T> = T extends UnchangedByJSON ? T
  : T extends { toJSON(): infer Form } ? Form
  : T extends bigint ? NotInJSON<CannotCarry<"a bigint">>
  : T extends ReadonlyMap<unknown, unknown> ? NotInJSON<CannotCarry<"a Map">>
  : T extends ReadonlySet<unknown> ? NotInJSON<CannotCarry<"a Set">>
  : T extends
    | RegExp
    | ArrayBuffer
    | ArrayBufferView
    | Blob
    | Promise<unknown>
    | Response
    | ReadableStream
    | Generator
    | AsyncGenerator ? NotInJSON<CannotCarry<"this object">>
  : T extends symbol | ((...args: never) => unknown) ? NotInJSON<"JSON drops functions and symbols">
  : T extends readonly unknown[] ? number extends T["length"] ? ItemAsJSON<T[number]>[]
    : { [I in keyof T]: ItemAsJSON<T[I]> }
  // Check for an `any` member first: it would make the whole object look unchanged.
  : T extends object
    ? (unknown extends T[keyof T] ? object : T[keyof T]) extends UnchangedByJSON ? T
    : { [K in keyof T]: AsJSON<T[K]> }
  : T;

/** @internal */
export type UnchangedByJSON = string | number | boolean | null | undefined | void;

/** @internal */
export type ItemAsJSON<T> = T extends undefined ? null : AsJSON<T>;

/** @internal */
export type CannotCarry<What extends string> =
  `JSON cannot carry ${What}: convert it, or set a serializer on both sides`;

/** @internal */
export type PlainJSON =
  | string
  | number
  | boolean
  | null
  | readonly PlainJSON[]
  | { readonly [name: string]: PlainJSON | undefined };
