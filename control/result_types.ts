/**
 * The methods shared by `Ok` and `Err`.
 *
 * They infer their types from `this`, so that the signatures are identical on both. TypeScript can
 * call a generic method on a union only in that case. They are declared in a class, so that
 * TypeScript knows that spreading a Result does not copy them.
 */
export declare class ResultMethods {
  /** Returns whether this is an `Ok`, and narrows the type in both branches. */
  isOk(): this is { readonly ok: true };
  /** Returns whether this is an `Err`, and narrows the type in both branches. */
  isErr(): this is { readonly ok: false };
  /**
   * Returns `onOk(value)` for an `Ok`, and `onErr(error)` for an `Err`. If the value or error is a
   * promise, it is awaited first, and `match` returns a promise.
   */
  match<R extends AnyResult, A, B = never>(
    this: R,
    onOk: (value: Awaited<ValueOf<R>>) => A,
    ...onErr: OnErrParam<R, B>
  ): PromiseIfThenable<ValueOf<R>, A> | PromiseIfThenable<ErrorOf<R>, B>;
  /**
   * Returns `[value, undefined]` for an `Ok`, and `[undefined, error]` for an `Err`. If the value
   * or error is a promise, it is awaited first, and `pair` returns a promise.
   */
  pair<R extends AnyResult>(this: R):
    | PromiseIfThenable<ValueOf<R>, [value: Awaited<ValueOf<R>>, error: undefined]>
    | PromiseIfThenable<ErrorOf<R>, [value: undefined, error: Awaited<ErrorOf<R>>]>;
  /** Returns the value or the error. Unlike Rust's `unwrap`, it never throws: `orThrow` does. */
  unwrap<R extends AnyResult>(this: R): ValueOf<R> | ErrorOf<R>;
  /** Returns an `Ok`'s value, or `fallback` for an `Err`. */
  unwrapOr<R extends AnyResult, Fallback>(this: R, fallback: Fallback): ValueOf<R> | Fallback;
  /** Returns an `Ok`'s value, or throws an `Err`'s error without wrapping it. */
  orThrow<R extends AnyResult>(this: R): ValueOf<R>;
  /** Returns an `Ok` of `fn(value)` with the same tag. An `Err` is returned unchanged. */
  map<R extends AnyResult, U>(this: R, fn: (value: ValueOf<R>) => U): WithValue<R, U>;
  /** Returns an `Err` of `fn(error)` with the same tag. An `Ok` is returned unchanged. */
  mapErr<R extends AnyResult, F>(this: R, fn: (error: ErrorOf<R>) => F): WithError<R, F>;
  /**
   * Returns `fn(value)` for an `Ok`, where `fn` returns a Result. An `Err` is returned unchanged.
   */
  andThen<R extends AnyResult, Next extends AnyResult | PromiseLike<AnyResult>>(
    this: R,
    fn: (value: ValueOf<R>) => Next,
  ): ReplaceVariant<R, true, Next>;
  /**
   * Returns `fn(error)` for an `Err`, where `fn` returns a Result. An `Ok` is returned unchanged.
   */
  orElse<R extends AnyResult, Next extends AnyResult | PromiseLike<AnyResult>>(
    this: R,
    fn: (error: ErrorOf<R>) => Next,
  ): ReplaceVariant<R, false, Next>;
}

/** A successful Result, with a value of type `T`. Without `Tag`, the type accepts any tag. */
export declare class Ok<T, Tag extends string = string> extends ResultMethods {
  /** Always `true`. Check it to narrow a Result to `Ok`. */
  readonly ok: true;
  /** A label that distinguishes kinds of `Ok`. It is `"ok"` unless one was specified. */
  readonly tag: Tag;
  /** The value of the successful operation. */
  readonly value: T;
  /** Makes `yield* result` evaluate to the value inside `gen`. */
  [Symbol.iterator](): Iterator<never, T>;
}

/** An unsuccessful Result, with an error of type `E`. Without `Tag`, the type accepts any tag. */
export declare class Err<E, Tag extends string = string> extends ResultMethods {
  /** Always `false`. Check it to narrow a Result to `Err`. */
  readonly ok: false;
  /** A label that distinguishes kinds of `Err`. It is `"error"` unless one was specified. */
  readonly tag: Tag;
  /** The error. It can be any value, not only an `Error`. */
  readonly error: E;
  /** Makes `yield* result` return this `Err` early inside `gen`. */
  [Symbol.iterator](): Iterator<Err<E, Tag>, never>;
}

/** Either an `Ok` with a value of type `T`, or an `Err` with an error of type `E`, with any tag. */
export type Result<T, E = Error> = Ok<T> | Err<E>;

/** The Result type `R` restricted to one tag, as in `Tagged<Err<Error>, "notFound">`. */
export type Tagged<R extends AnyResult, Tag extends string> = R extends { ok: true; value: infer T }
  ? Ok<T, Tag>
  : Err<ErrorOf<R>, Tag>;

/** @internal */
export type AnyResult = Result<unknown, unknown>;

/** Extracts the value type from the Result type `R`. */
export type ValueOf<R> = R extends { ok: true; value: infer T } ? T : never;

/** Extracts the error type from the Result type `R`. */
export type ErrorOf<R> = R extends { ok: false; error: infer E } ? E : never;

/**
 * The `onErr` parameter of `match`. It is optional only if `R` cannot be an `Err`.
 * @internal
 */
export type OnErrParam<R, B> = [R] extends [{ ok: true }] ? [onErr?: (error: never) => B]
  : [onErr: (error: Awaited<ErrorOf<R>>) => B];

/**
 * `R` with the value type of each `Ok` replaced by `U`.
 * @internal
 */
export type WithValue<R, U> = R extends { ok: true; tag: infer Tag extends string } ? Ok<U, Tag>
  : R;

/**
 * `R` with the error type of each `Err` replaced by `F`.
 * @internal
 */
export type WithError<R, F> = R extends { ok: false; tag: infer Tag extends string } ? Err<F, Tag>
  : R;

/**
 * `R` with its `Ok` members (if `IsOk` is true) or its `Err` members replaced by `Next`.
 * @internal
 */
export type ReplaceVariant<R, IsOk, Next> = R extends { ok: IsOk } ? Next : R;

/**
 * `Out`, or a promise of `Out` if `Payload` is a promise. `any` would match both branches, so it is
 * checked first and treated as synchronous.
 * @internal
 */
export type PromiseIfThenable<Payload, Out> = 0 extends 1 & Payload ? Out
  : Payload extends PromiseLike<unknown> ? Promise<Awaited<Out>>
  : Out;
