import { isThenable, overlay } from "@hulla/api/adapter";
import { checkGuardResult } from "../endpoint/guard.ts";
import { BATCH_NAME } from "../wire/batch.ts";
import { DisconnectWatcher, withSignal } from "./common/disconnect_watcher.ts";
import type { Target } from "./common/target.ts";
import type { ReadOptions } from "./read/reader.ts";
import { HTTPException, internalError } from "./common/http_exception.ts";
import { callOnError, type OnError } from "./on_error.ts";
import type { SlowCalls } from "./slow_calls.ts";
import { toPublicError } from "./write/public_error.ts";
import { serializeException } from "./write/json_response.ts";
import { serializeEnvelope } from "./write/serialize.ts";

/** A handler's config, as the running code sees it. */
export interface HandlerSettings extends ReadOptions {
  readonly context:
    | ((request: Request, headers: Headers, ...hostArgs: unknown[]) => unknown)
    | undefined;
  readonly onError: OnError;
  readonly slowCalls: SlowCalls | undefined;
}

/** The status of an answer, and its body. */
export interface SerializedResponse {
  readonly status: number;
  readonly body: string;
}

/** One request, and what its calls share: the caller, the context and the answer's headers. */
export class RequestScope {
  readonly request: Request;
  readonly settings: HandlerSettings;
  readonly watcher: DisconnectWatcher;
  /** What the app has appended, if it has a `context` to do so. */
  readonly headers: Headers | undefined;
  /** Whether the answer is a stream, which has begun. */
  isStreaming = false;
  readonly #hostArgs: unknown[];
  /** What `context` gave, once it has. */
  #requestContext: object | undefined;

  /** `host` is whatever else the host gave the handler. */
  constructor(request: Request, hostArgs: unknown[], settings: HandlerSettings) {
    this.request = request;
    this.settings = settings;
    this.watcher = new DisconnectWatcher(request);
    this.headers = settings.context && new Headers();
    this.#hostArgs = hostArgs;
    this.#requestContext = settings.context ? undefined : {};
  }

  /** Runs the handler's `context`, which may refuse the caller. It gives a promise only if that does. */
  loadContext(): PromiseLike<void> | void {
    const { context } = this.settings;
    if (!context) return;
    // One that declares no more may have a third parameter with a default, which must stay so.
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

  /** What to lay over the router's context for one call. */
  createCallContext({ adapter, method }: Target): { readonly signal: AbortSignal } {
    // Deno.serve cancels a stream's body when its caller leaves, and warns if the signal is read.
    const shouldWatchOnRead = method !== "stream" || !isDenoServe(this.#hostArgs);
    return withSignal(this.#requestContext, adapter.context, this.watcher, shouldWatchOnRead);
  }

  /** The answer for an error of a call, or with no `target`, of a whole batch. It never rejects. */
  async handleError(error: unknown, target: Target | undefined): Promise<SerializedResponse> {
    if (error instanceof HTTPException) {
      return { status: error.status, body: serializeException(error) };
    }
    try {
      const publicError = toPublicError(error, target);
      if (publicError) {
        const { status } = publicError;
        // A stream's own status is 200 by now.
        const sent = this.isStreaming ? { ...publicError.error, status } : publicError.error;
        return { status, body: serializeEnvelope({ v: 1, error: sent }, this.settings.serializer) };
      }
    } catch (serializationError) {
      error = serializationError;
    }
    await callOnError(error, {
      request: this.request,
      routerName: target?.adapter.routerName ?? "",
      route: target?.route ?? BATCH_NAME,
      context: target && this.#requestContext &&
        overlay(target.adapter.context, this.#requestContext),
    }, this.settings.onError);
    return { status: 500, body: serializeException(internalError()) };
  }
}

function isDenoServe([info]: unknown[]): boolean {
  return "completed" in Object(info) && "remoteAddr" in Object(info);
}
