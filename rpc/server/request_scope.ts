import { isThenable, overlay } from "@hulla/api/adapter";
import { checkGuardResult } from "../endpoint/guard.ts";
import { BATCH_NAME } from "../wire/batch.ts";
import { createContextWithSignal, DisconnectWatcher } from "./common/disconnect_watcher.ts";
import type { Target } from "./common/target.ts";
import type { ReadOptions } from "./read/reader.ts";
import { HTTPException, internalError } from "./common/http_exception.ts";
import { callOnError, type OnError } from "./on_error.ts";
import type { SlowCalls } from "./slow_calls.ts";
import { toPublicError } from "./write/public_error.ts";
import { serializeException } from "./write/json_response.ts";
import { serializeEnvelope } from "./write/serialize.ts";

/** The resolved options of `serve`, in their runtime (type-erased) shape. */
export interface HandlerSettings extends ReadOptions {
  readonly context:
    | ((request: Request, headers: Headers, ...hostArgs: unknown[]) => unknown)
    | undefined;
  readonly onError: OnError;
  readonly slowCalls: SlowCalls | undefined;
}

/** A response's status and serialized body. */
export interface SerializedResponse {
  readonly status: number;
  readonly body: string;
}

/** The state that all calls in one request share: its context, signal and response headers. */
export class RequestScope {
  readonly request: Request;
  readonly settings: HandlerSettings;
  readonly watcher: DisconnectWatcher;
  /** The response headers that user code can append to. They exist only if there is a `context`. */
  readonly headers: Headers | undefined;
  /** Whether an SSE response has started. */
  isStreaming = false;
  readonly #hostArgs: unknown[];
  /** The result of the handler's `context`. It is `undefined` until that has succeeded. */
  #requestContext: object | undefined;

  /** `hostArgs` are the arguments that the runtime passed to the handler after the request. */
  constructor(request: Request, hostArgs: unknown[], settings: HandlerSettings) {
    this.request = request;
    this.settings = settings;
    this.watcher = new DisconnectWatcher(request);
    this.headers = settings.context && new Headers();
    this.#hostArgs = hostArgs;
    this.#requestContext = settings.context ? undefined : {};
  }

  /**
   * Runs the handler's `context`, which may reject the request. It is async only if `context` is.
   */
  loadContext(): PromiseLike<void> | void {
    const { context } = this.settings;
    if (!context) return;
    // Version 2.1.0 passed two arguments, so a `context` may have a third parameter with a default.
    // `length` does not count that one, so it keeps its default.
    const returned = context(
      this.request,
      this.headers!,
      ...context.length > 2 ? this.#hostArgs : [],
    );
    return isThenable(returned)
      ? returned.then((resolved) => this.#setContext(resolved))
      : this.#setContext(returned);
  }

  #setContext(returned: unknown): void {
    this.#requestContext = checkGuardResult(returned ?? undefined, "the handler's context") ?? {};
  }

  /** Returns the values to merge into the router's context for one call. */
  createCallContext({ adapter, method }: Target): { readonly signal: AbortSignal } {
    // `Deno.serve` reports a disconnect by cancelling a streamed body, so a stream does not need
    // `request.signal`. Reading that would make Deno 2 print a warning.
    const shouldWatchOnRead = method !== "stream" || !isDenoServe(this.#hostArgs);
    return createContextWithSignal(
      this.#requestContext,
      adapter.context,
      this.watcher,
      shouldWatchOnRead,
    );
  }

  /**
   * Serializes a call's error, or a whole batch's if there is no `target`. An error that the client
   * must not see is passed to `onError` and becomes a 500. It never rejects.
   */
  async handleError(error: unknown, target: Target | undefined): Promise<SerializedResponse> {
    if (error instanceof HTTPException) {
      return { status: error.status, body: serializeException(error) };
    }
    try {
      const publicError = toPublicError(error, target);
      if (publicError) {
        const { status } = publicError;
        // The stream's response was sent with status 200, so the event carries the error's status.
        const sent = this.isStreaming ? { ...publicError.error, status } : publicError.error;
        return { status, body: serializeEnvelope({ v: 1, error: sent }, this.settings.serializer) };
      }
    } catch (serializationError) {
      error = serializationError;
    }
    await this.report(error, target);
    return { status: 500, body: serializeException(internalError()) };
  }

  /** Passes the error behind a 500 to `onError`. It never rejects. */
  report(error: unknown, target: Target | undefined): Promise<void> {
    return callOnError(error, {
      request: this.request,
      routerName: target?.adapter.routerName ?? "",
      route: target?.route ?? BATCH_NAME,
      context: target && this.#requestContext &&
        overlay(target.adapter.context, this.#requestContext),
    }, this.settings.onError);
  }
}

/** Whether the first extra argument is the `info` object that `Deno.serve` passes. */
function isDenoServe([info]: unknown[]): boolean {
  return typeof info === "object" && info !== null && "completed" in info && "remoteAddr" in info;
}
