import type { AnyResult, Err, Ok } from "./result_types.ts";
import { after } from "./thenable.ts";

type Step = (held: unknown) => unknown;

// One class serves both kinds, so that every Result shares its methods. Its own fields, `ok`, `tag`
// and `value` or `error`, are a stored format: users serialise Results.
class Outcome {
  declare ok: boolean;
  declare tag: string;
  declare value?: unknown;
  declare error?: unknown;

  constructor(ok: boolean, tag: string, held: unknown) {
    this.ok = ok;
    this.tag = tag;
    if (ok) this.value = held;
    else this.error = held;
  }
  isOk(): boolean {
    return this.ok;
  }
  isErr(): boolean {
    return !this.ok;
  }
  match(onOk: Step, onErr: Step): unknown {
    return this.ok ? after(this.value, onOk) : after(this.error, onErr);
  }
  pair(): unknown {
    return this.match((value) => [value, undefined], (error) => [undefined, error]);
  }
  unwrap(): unknown {
    return this.ok ? this.value : this.error;
  }
  unwrapOr(fallback: unknown): unknown {
    return this.ok ? this.value : fallback;
  }
  orThrow(): unknown {
    if (this.ok) return this.value;
    throw this.error;
  }
  map(fn: Step): Outcome {
    return this.ok ? new Outcome(true, this.tag, fn(this.value)) : this;
  }
  mapErr(fn: Step): Outcome {
    return this.ok ? this : new Outcome(false, this.tag, fn(this.error));
  }
  andThen(fn: Step): unknown {
    return this.ok ? fn(this.value) : this;
  }
  orElse(fn: Step): unknown {
    return this.ok ? this : fn(this.error);
  }
  *[Symbol.iterator](): Generator<Outcome, unknown> {
    if (!this.ok) yield this;
    return this.value;
  }
}

/** Makes a success that holds nothing. */
export function ok(): Ok<undefined, "ok">;
/**
 * Makes a success.
 *
 * @example
 * ```ts
 * import { ok } from "@hulla/control";
 *
 * ok(2).map((n) => n * 2).value; // 4
 * ```
 */
export function ok<const T>(value: T): Ok<T, "ok">;
/** Makes a success with a tag. */
export function ok<const T, Tag extends string>(value: T, tag: Tag): Ok<T, Tag>;
export function ok(value?: unknown, tag = "ok"): unknown {
  return new Outcome(true, tag, value);
}

/**
 * Makes a failure.
 *
 * @example
 * ```ts
 * import { err } from "@hulla/control";
 *
 * err(new Error("Sold out")).unwrapOr(0); // 0
 * ```
 */
export function err<const E>(error: E): Err<E, "error">;
/** Makes a failure with a tag. */
export function err<const E, Tag extends string>(error: E, tag: Tag): Err<E, Tag>;
export function err(error: unknown, tag = "error"): unknown {
  return new Outcome(false, tag, error);
}

/** A Result as it is, and any other value as an `Ok`. */
export function toResult(value: unknown): AnyResult {
  return isResult(value) ? value : ok(value);
}

/** Whether a value is a Result. It goes by shape, to know those of another copy of this package. */
export function isResult(value: unknown): value is AnyResult {
  const candidate = value as AnyResult | undefined;
  return typeof candidate?.ok === "boolean" && typeof candidate.pair === "function";
}

/**
 * The type of {@linkcode toResult}, where a plain value gets the tag `Tag`.
 * @internal
 */
export type AsResult<T, Tag extends string = "ok"> = 0 extends 1 & T ? Ok<T, Tag>
  :
    | Extract<T, AnyResult>
    | ([Exclude<T, AnyResult>] extends [never] ? never : Ok<Exclude<T, AnyResult>, Tag>);
