import { overlay } from "@hulla/api/adapter";
import { admitted } from "../endpoint/guard.ts";
import { Caller, withSignal } from "./caller.ts";
import type { Target } from "./find.ts";
import { discardRest } from "./read/discard.ts";
import { checkHead } from "./read/head.ts";
import { type JSONReading, readJSON } from "./read/json.ts";
import { internalError, Refusal } from "./refusal.ts";
import { type OnError, report } from "./report.ts";
import type { SlowCalls } from "./slow_calls.ts";
import { toldOf } from "./write/failure.ts";
import { refuse, respond, textOf } from "./write/respond.ts";
import { serialize } from "./write/serialize.ts";
import { respondWithStream } from "./write/stream.ts";
import { writeValue } from "./write/value.ts";

/** A handler's config, as the running code sees it. */
export interface Settings extends JSONReading {
  readonly context:
    | ((request: Request, headers: Headers, ...host: unknown[]) => unknown)
    | undefined;
  readonly onError: OnError;
  readonly slowCalls: SlowCalls | undefined;
}

/** Reads a call, runs it and writes its answer. `host` is whatever else the host gave the handler. */
export async function answerCall(
  target: Target,
  request: Request,
  host: unknown[],
  settings: Settings,
): Promise<Response> {
  const { adapter, method, route } = target;
  const { context, serializer, slowCalls } = settings;
  const headers = context && new Headers();
  const caller = new Caller(request);
  let custom: object | undefined = context ? undefined : {};
  let isStreaming = false;

  /** The status and the text for an error. In a stream, the text holds the status too. */
  async function failureFor(error: unknown): Promise<[status: number, text: string]> {
    try {
      const told = toldOf(error, target);
      if (told) {
        const { status } = told;
        return [
          status,
          serialize(
            { v: 1, error: isStreaming ? { ...told.error, status } : told.error },
            serializer,
          ),
        ];
      }
    } catch (unwritable) {
      error = unwritable;
    }
    const seen = custom && overlay(adapter.context, custom);
    await report(
      error,
      { request, routerName: adapter.routerName, route, context: seen },
      settings.onError,
    );
    return [500, textOf(internalError())];
  }

  slowCalls?.add(caller);
  try {
    checkHead(request, settings.maxBytes, method === "stream");
    if (context) {
      // One that declares no more may have a third parameter with a default, which must stay so.
      const given = await context(request, headers!, ...context.length > 2 ? host : []);
      custom = admitted(given ?? undefined, "the handler's context") ?? {};
    }
    const args = await readJSON(request, target.arity, settings);
    // Deno.serve cancels a stream's body when its caller leaves, and warns if the signal is read.
    const watchesOnRead = method !== "stream" || !isDenoServe(host);
    const extra = withSignal(custom, adapter.context, caller, watchesOnRead);
    const returned = await adapter.invoke(method, route, args, extra);
    if (method !== "stream") return respond(200, writeValue(returned, serializer), headers);

    // Middleware may have put any async iterable in its place.
    const items = (returned as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    isStreaming = true;
    return respondWithStream(items, {
      headers,
      serializer,
      signal: extra.signal,
      answerFor: async (error) => (await failureFor(error))[1],
      caller,
    });
  } catch (error) {
    if (!(error instanceof Refusal)) return respond(...await failureFor(error), headers);
    if (error.status === 413) await discardRest(request);
    return refuse(error, headers);
  } finally {
    slowCalls?.delete(caller);
    if (!isStreaming) caller.answered();
  }
}

function isDenoServe([info]: unknown[]): boolean {
  return "completed" in Object(info) && "remoteAddr" in Object(info);
}
