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
import { refuse, respond } from "./write/respond.ts";
import { serialize } from "./write/serialize.ts";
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
  const { context, serializer } = settings;
  const headers = context && new Headers();
  const caller = new Caller(request);
  settings.slowCalls?.add(caller);
  let custom: object | undefined = context ? undefined : {};

  async function answerFor(error: unknown): Promise<Response> {
    if (error instanceof Refusal) return refuse(error, headers);
    try {
      const told = toldOf(error, target);
      if (told) {
        return respond(told.status, serialize({ v: 1, error: told.error }, serializer), headers);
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
    return refuse(internalError(), headers);
  }

  try {
    checkHead(request, settings.maxBytes);
    if (context) {
      // One that declares no more may have a third parameter with a default, which must stay so.
      const given = await context(request, headers!, ...context.length > 2 ? host : []);
      custom = admitted(given ?? undefined, "the handler's context") ?? {};
    }
    const args = await readJSON(request, target.arity, settings);
    const returned = await adapter.invoke(
      method,
      route,
      args,
      withSignal(custom, adapter.context, caller),
    );
    return respond(200, writeValue(returned, serializer), headers);
  } catch (error) {
    if (error instanceof Refusal && error.status === 413) await discardRest(request);
    return await answerFor(error);
  } finally {
    settings.slowCalls?.delete(caller);
    caller.answered();
  }
}
