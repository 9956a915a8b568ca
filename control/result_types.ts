/**
 * The methods of `Ok` and `Err`. They read their types from `this`, so that both have the very same
 * signatures: only then can a generic method be called on a union. They are a class's, so that the
 * compiler knows that a spread leaves them behind.
 */
export declare class ResultMethods {
  /** Whether this is an `Ok`. It narrows both branches. */
  isOk(): this is { readonly ok: true };
  /** Whether this is an `Err`. It narrows both branches. */
  isErr(): this is { readonly ok: false };
  /** Calls one of two functions, after awaiting the value or the error if that is a promise. */
  match<R extends AnyResult, A, B = never>(
    this: R,
    onOk: (value: Awaited<ValueOf<R>>) => A,
    ...onErr: OnErrParam<R, B>
  ): PromiseIfThenable<ValueOf<R>, A> | PromiseIfThenable<ErrorOf<R>, B>;
  /** `[value, undefined]` or `[undefined, error]`; a promise of it, if this holds a promise. */
  pair<R extends AnyResult>(this: R):
    | PromiseIfThenable<ValueOf<R>, [value: Awaited<ValueOf<R>>, error: undefined]>
    | PromiseIfThenable<ErrorOf<R>, [value: undefined, error: Awaited<ErrorOf<R>>]>;
  /** The value or the error. It never throws. */
  unwrap<R extends AnyResult>(this: R): ValueOf<R> | ErrorOf<R>;
  /** The value, or else `fallback`. */
  unwrapOr<R extends AnyResult, Fallback>(this: R, fallback: Fallback): ValueOf<R> | Fallback;
  /** The value, or else throws the error itself. */
  orThrow<R extends AnyResult>(this: R): ValueOf<R>;
  /** Replaces an `Ok`'s value, and keeps the tag. */
  map<R extends AnyResult, U>(this: R, fn: (value: ValueOf<R>) => U): WithValue<R, U>;
  /** Replaces an `Err`'s error, and keeps the tag. */
  mapErr<R extends AnyResult, F>(this: R, fn: (error: ErrorOf<R>) => F): WithError<R, F>;
  /** Goes on from an `Ok` to the Result that `fn` returns. An `Err` stays as it is. */
  andThen<R extends AnyResult, Next extends AnyResult | PromiseLike<AnyResult>>(
    this: R,
    fn: (value: ValueOf<R>) => Next,
  ): ReplaceVariant<R, true, Next>;
  /** Recovers from an `Err` with the Result that `fn` returns. An `Ok` stays as it is. */
  orElse<R extends AnyResult, Next extends AnyResult | PromiseLike<AnyResult>>(
    this: R,
    fn: (error: ErrorOf<R>) => Next,
  ): ReplaceVariant<R, false, Next>;
}

/** A success. With no `Tag`, it stands for one with any tag. */
export declare class Ok<T, Tag extends string = string> extends ResultMethods {
  /** Tells an `Ok` from an `Err`. */
  readonly ok: true;
  /** Tells one kind of success from another. */
  readonly tag: Tag;
  /** What succeeded. */
  readonly value: T;
  /** Lets `yield*` take the value inside `gen`. */
  [Symbol.iterator](): Iterator<never, T>;
}

/** A failure. With no `Tag`, it stands for one with any tag. */
export declare class Err<E, Tag extends string = string> extends ResultMethods {
  /** Tells an `Err` from an `Ok`. */
  readonly ok: false;
  /** Tells one kind of failure from another. */
  readonly tag: Tag;
  /** What went wrong. */
  readonly error: E;
  /** Lets `yield*` return this early inside `gen`. */
  [Symbol.iterator](): Iterator<Err<E, Tag>, never>;
}

/** A success or a failure, with any tag. */
export type Result<T, E = Error> = Ok<T> | Err<E>;

/** The Result `R` with its tag fixed: `Tagged<Err<Error>, "notFound">`. */
export type Tagged<R extends AnyResult, Tag extends string> = R extends { ok: true; value: infer T }
  ? Ok<T, Tag>
  : Err<ErrorOf<R>, Tag>;

/** @internal */
export type AnyResult = Result<unknown, unknown>;

/** The values that the Result `R` may hold. */
export type ValueOf<R> = R extends { ok: true; value: infer T } ? T : never;

/** The errors that the Result `R` may hold. */
export type ErrorOf<R> = R extends { ok: false; error: infer E } ? E : never;

/** @internal */
export type OnErrParam<R, B> = [R] extends [{ ok: true }] ? [onErr?: (error: never) => B]
  : [onErr: (error: Awaited<ErrorOf<R>>) => B];

/** @internal */
export type WithValue<R, U> = R extends { ok: true; tag: infer Tag extends string } ? Ok<U, Tag>
  : R;

/** @internal */
export type WithError<R, F> = R extends { ok: false; tag: infer Tag extends string } ? Err<F, Tag>
  : R;

/** @internal */
export type ReplaceVariant<R, IsOk, Next> = R extends { ok: IsOk } ? Next : R;

/**
 * `Out`, or a promise of it if `Payload` is one. `any` extends both sides of a condition, so it is
 * settled first, as no promise.
 * @internal
 */
export type PromiseIfThenable<Payload, Out> = 0 extends 1 & Payload ? Out
  : Payload extends PromiseLike<unknown> ? Promise<Awaited<Out>>
  : Out;
