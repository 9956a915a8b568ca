// The own fields of these classes, `ok`, `tag` and `value` or `error`, are a stored format: users
// serialise Results. They share no base class, whose constructor would slow the making of each.
import { chain, isThenable } from "./thenable.ts";

type Callback = (payload: unknown) => unknown;

/** An `Ok` as the running code sees it. */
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
    // `chain` alone would do, but the engine can inline `onOk` only where it is called from here.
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
  // deno-lint-ignore require-yield -- `yield*` takes the value without stopping
  *[Symbol.iterator](): Generator<never, unknown> {
    return this.value;
  }
}

/** An `Err` as the running code sees it. */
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
