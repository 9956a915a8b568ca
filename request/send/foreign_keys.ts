// Other clients have options that `fetch` drops. An app may have keys of the same names for its own
// code to read, so one is refused only where nothing can have taken it up.
import type { Fetch } from "../config.ts";
import { fault } from "../errors/fault.ts";
import { isObject, isRecord, isSearchParams, isURL } from "../kinds.ts";

/** The name of another client's option, if `options` hold one. */
export function foreignKeyIn(options: unknown): string | undefined {
  if (!isObject(options)) return;
  if (isOption(options.json)) return "json";
  if (isOption(options.query)) return "query";
  if (isOption(options.searchParams)) return "searchParams";
}

/** A boolean is a flag of the app's. */
function isOption(value: unknown): boolean {
  return value !== undefined && typeof value !== "boolean";
}

/** Throws if `options` hold another client's option, and go from `given` to the platform's `fetch` unread. */
export function refuseForeignKey(options: object, given?: Fetch): void {
  const key = foreignKeyIn(options);
  if (!key || !leadsToPlatform(given)) return;
  throw fault({ state: `fetch would drop "${key}"; use "${key === "json" ? "data" : "params"}"` });
}

/** Makes the test of whether a target is still this one, with nothing changed in it. */
export function unchangedTest(target: unknown): (later: unknown) => boolean {
  const stateOf = (
    config: unknown,
  ): unknown[] => [config, ...Object.values(config!).flatMap(partsOf)];
  const before = stateOf(target);
  return (later) => {
    const now = stateOf(later);
    return now.length === before.length &&
      now.every((part, index) => Object.is(part, before[index]));
  };
}

function partsOf(value: unknown): unknown[] {
  if (isRecord(value)) return Object.values(value as object);
  return [isURL(value) || isSearchParams(value) ? `${value}` : value];
}

/** Whether none of the app's code stands between a call and the platform's `fetch`. */
function leadsToPlatform(given: Fetch | undefined): boolean {
  if (!given || given === globalThis.fetch) return true;
  return "~next" in given && leadsToPlatform(given["~next"] as Fetch | undefined);
}
