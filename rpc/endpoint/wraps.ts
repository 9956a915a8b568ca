import type { Args } from "@hulla/api";
import { overlay } from "@hulla/api/adapter";
import { checkGuardResult } from "./guard.ts";
import type { ParseOutput } from "./output.ts";

/** The runtime (type-erased) shape of a wrap. */
export type Wrap = (
  ctx: object,
  next: (extra?: object) => Promise<unknown>,
  ...args: Args
) => unknown;

/** A call that has passed its guards and input schemas. */
export interface ValidatedCall {
  /** The endpoint's name. */
  readonly name: string;
  readonly isStream: boolean;
  /** The first is outermost. */
  readonly wraps: readonly Wrap[];
  /** The input schemas' outputs. */
  readonly args: Args;
  /** Calls the endpoint's function. */
  readonly callHandler: (ctx: object) => unknown;
  readonly parseOutput: ParseOutput | undefined;
  /** Throws a returned failure as this call's typed error. Returns any other value. */
  readonly throwIfFailure: (returned: unknown) => unknown;
}

/** Runs the endpoint's function inside its wraps, and resolves to the output schema's output. */
export async function runWrappedCall(call: ValidatedCall, ctx: object): Promise<unknown> {
  const { callHandler, parseOutput, throwIfFailure } = call;
  if (!parseOutput) return await runWraps(call, ctx, callHandler, throwIfFailure);
  if (call.wraps.length === 0) return await parseOutput(throwIfFailure(await callHandler(ctx)));

  // Wraps see unstripped values. Each new one is validated before the wraps around it can commit.
  const accepted = new Set<unknown>();
  const result = await runWraps(call, ctx, callHandler, async (returned) => {
    throwIfFailure(returned);
    if (!accepted.has(returned)) await parseOutput(returned);
    accepted.add(returned);
    return returned;
  });
  // Parsed again, since a wrap may have changed it in place, for instance to redact a field.
  return await parseOutput(result);
}

/** Runs `innermost` inside the wraps. `check` gets its result and each wrap's, and may throw. */
export function runWraps(
  { name, isStream, wraps, args }: ValidatedCall,
  outerContext: object,
  innermost: (ctx: object) => unknown,
  check: (returned: unknown) => unknown,
): Promise<unknown> {
  async function runFrom(index: number, ctx: object): Promise<unknown> {
    const wrap = wraps[index];
    if (!wrap) return await check(await innermost(ctx));

    let runs = 0;
    let isUndefinedResult = false;
    async function runInner(extra: object | undefined): Promise<unknown> {
      runs++;
      if (isStream && runs > 1) throw wrapError(name, "called next() twice on a stream");
      const additions = checkGuardResult(extra, `a wrap of "${name}"`);
      const result = await runFrom(index + 1, overlay(ctx, additions));
      isUndefinedResult ||= result === undefined;
      return result;
    }
    function next(extra?: object): Promise<unknown> {
      const pending = runInner(extra);
      // A wrap that forgets to await it must not crash the process with an unhandled rejection.
      pending.catch(() => {});
      return pending;
    }

    const result = await wrap(ctx, next, ...args);
    if (result !== undefined || isUndefinedResult) return await check(result);
    throw wrapError(name, "returned undefined; return the result of next(), or fail(...)");
  }
  return runFrom(0, outerContext);
}

/** The error for a mistake in one of an endpoint's wraps. */
export function wrapError(name: string, mistake: string): TypeError {
  return new TypeError(`Cannot finish the call: a wrap of "${name}" ${mistake}`);
}
