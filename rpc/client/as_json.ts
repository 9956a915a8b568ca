/** Stands where JSON has lost a value. It has no members, so a use of it shows `Why`. */
export interface NotInJSON<Why extends string> {
  /** Types only. */
  readonly "~why": Why;
}

/** A `T` as it arrives through JSON: a `Date` is a string, and a `Map` is {@linkcode NotInJSON}. */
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
  // One member that is `any` would make them all pass for unchanged.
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
