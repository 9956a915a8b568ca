import { isThenable, overlay } from "@hulla/api/adapter";
import { checkGuardResult } from "../endpoint/guard.ts";
import { BATCH_NAME } from "../wire/batch.ts";
import { Caller, withSignal } from "./common/caller.ts";
import type { Target } from "./common/target.ts";
import type { Reading } from "./read/reading.ts";
import { HTTPException, internalError } from "./common/http_exception.ts";
import { type OnError, report } from "./report.ts";
import type { SlowCalls } from "./slow_calls.ts";
import { toPublicError } from "./write/public_error.ts";
import { textOf } from "./write/respond.ts";
import { serialize } from "./write/serialize.ts";

/** A handler's config, as the running code sees it. */
export interface Settings extends Reading {
  readonly context:
    | ((request: Request, headers: Headers, ...host: unknown[]) => unknown)
    | undefined;
  readonly onError: OnError;
  readonly slowCalls: SlowCalls | undefined;
}

/** The status of an answer, and its body. */
export interface Written {
  readonly status: number;
  readonly body: string;
}

/** One request, and what its calls share: the caller, the context and the answer's headers. */
export class RequestScope {
  readonly request: Request;
  readonly settings: Settings;
  readonly caller: Caller;
  /** What the app has appended, if it has a `context` to do so. */
  readonly headers: Headers | undefined;
  /** Whether the answer is a stream, which has begun. */
  isStreaming = false;
  readonly #host: unknown[];
  /** What `context` gave, once it has. */
  #custom: object | undefined;

  /** `host` is whatever else the host gave the handler. */
  constructor(request: Request, host: unknown[], settings: Settings) {
    this.request = request;
    this.settings = settings;
    this.caller = new Caller(request);
    this.headers = settings.context && new Headers();
    this.#host = host;
    this.#custom = settings.context ? undefined : {};
  }

  /** Runs the handler's `context`, which may refuse the caller. It gives a promise only if that does. */
  admit(): PromiseLike<void> | void {
    const { context } = this.settings;
    if (!context) return;
    // One that declares no more may have a third parameter with a default, which must stay so.
    const given = context(this.request, this.headers!, ...context.length > 2 ? this.#host : []);
    return isThenable(given) ? given.then((awaited) => this.#keep(awaited)) : this.#keep(given);
  }

  #keep(given: unknown): void {
    this.#custom = checkGuardResult(given ?? undefined, "the handler's context") ?? {};
  }

  /** What to lay over the router's context for one call. */
  contextFor({ adapter, method }: Target): { readonly signal: AbortSignal } {
    // Deno.serve cancels a stream's body when its caller leaves, and warns if the signal is read.
    const watchesOnRead = method !== "stream" || !isDenoServe(this.#host);
    return withSignal(this.#custom, adapter.context, this.caller, watchesOnRead);
  }

  /** The answer for an error of a call, or with no `target`, of a whole batch. It never rejects. */
  async failure(error: unknown, target: Target | undefined): Promise<Written> {
    if (error instanceof HTTPException) return { status: error.status, body: textOf(error) };
    try {
      const told = toPublicError(error, target);
      if (told) {
        const { status } = told;
        // A stream's own status is 200 by now.
        const sent = this.isStreaming ? { ...told.error, status } : told.error;
        return { status, body: serialize({ v: 1, error: sent }, this.settings.serializer) };
      }
    } catch (unwritable) {
      error = unwritable;
    }
    await report(error, {
      request: this.request,
      routerName: target?.adapter.routerName ?? "",
      route: target?.route ?? BATCH_NAME,
      context: target && this.#custom && overlay(target.adapter.context, this.#custom),
    }, this.settings.onError);
    return { status: 500, body: textOf(internalError()) };
  }
}

function isDenoServe([info]: unknown[]): boolean {
  return "completed" in Object(info) && "remoteAddr" in Object(info);
}
