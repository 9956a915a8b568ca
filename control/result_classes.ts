// The runtime classes behind `Ok` and `Err`. result_types.ts declares their public types.
//
// Users serialize Results, so the fields `ok`, `tag` and `value` or `error` are a stored format,
// and the class names appear in test snapshots. Do not rename either. There is no shared base
// class, because calling its constructor would slow down creating a Result.
import { chain, isThenable } from "./thenable.ts";

type Callback = (payload: unknown) => unknown;

/** The runtime (type-erased) implementation of `Ok`. */
export class Success {
  declare ok: true;
  declare tag: string;
  declare value: unknown;

  constructor(value: unknown, tag: string) {
    this.ok = true;
    this.tag = tag;
    this.value = value;
  }
  isOk(): boolean {
    return this.ok;
  }
  isErr(): boolean {
    return !this.ok;
  }
  match(onOk: Callback): unknown {
    // Equivalent to `chain(this.value, onOk)`, but the JavaScript engine can inline `onOk` only if
    // it is called directly from here.
    return isThenable(this.value) ? chain(this.value, onOk) : onOk(this.value);
  }
  pair(): unknown {
    return chain(this.value, (value) => [value, undefined]);
  }
  unwrap(): unknown {
    return this.value;
  }
  unwrapOr(): unknown {
    return this.value;
  }
  orThrow(): unknown {
    return this.value;
  }
  map(fn: Callback): Success {
    return new Success(fn(this.value), this.tag);
  }
  mapErr(): this {
    return this;
  }
  andThen(fn: Callback): unknown {
    return fn(this.value);
  }
  orElse(): this {
    return this;
  }
  // deno-lint-ignore require-yield -- `yield*` on an Ok returns the value without suspending
  *[Symbol.iterator](): Generator<never, unknown> {
    return this.value;
  }
}

/** The runtime (type-erased) implementation of `Err`. */
export class Failure {
  declare ok: false;
  declare tag: string;
  declare error: unknown;

  constructor(error: unknown, tag: string) {
    this.ok = false;
    this.tag = tag;
    this.error = error;
  }
  isOk(): boolean {
    return this.ok;
  }
  isErr(): boolean {
    return !this.ok;
  }
  match(_onOk: Callback, onErr: Callback): unknown {
    return isThenable(this.error) ? chain(this.error, onErr) : onErr(this.error);
  }
  pair(): unknown {
    return chain(this.error, (error) => [undefined, error]);
  }
  unwrap(): unknown {
    return this.error;
  }
  unwrapOr(fallback: unknown): unknown {
    return fallback;
  }
  orThrow(): never {
    throw this.error;
  }
  map(): this {
    return this;
  }
  mapErr(fn: Callback): Failure {
    return new Failure(fn(this.error), this.tag);
  }
  andThen(): this {
    return this;
  }
  orElse(fn: Callback): unknown {
    return fn(this.error);
  }
  *[Symbol.iterator](): Generator<this> {
    yield this;
  }
}
