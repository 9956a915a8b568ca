// Turns the name-value pairs of a query or a form into the values of an operation's parameters.
import { HTTPException } from "../../server/common/http_exception.ts";
import { parseJSON } from "../../server/read/arguments.ts";
import type { Parameter } from "../table/inputs.ts";
import type { RestIssue } from "./invalid_input.ts";

/** The most pairs in a query, and parts in a form. */
export const MAX_PAIRS = 1000;

/** A name and its text, or in a form its file. */
export type Pair = readonly [name: string, value: string | Blob];

/** Which pairs to expect, and what to do with the others. */
export interface PairsOptions {
  readonly place: "query" | "body";
  readonly parameters: ReadonlyMap<string, Parameter>;
  /** The path's parameters, which win over pairs of the same name. */
  readonly path: ReadonlyMap<string, Parameter>;
  readonly ignoresUnknown: boolean;
}

const BRACKETS = /^([^[]+)\[([^\]]*)\]$/;

/** Decodes a URL's query. `URLSearchParams` would silently replace invalid percent-encoding. */
export function parseQuery(url: string): Pair[] {
  const query = /^[^?#]*\?([^#]*)/.exec(url)?.[1];
  if (!query) return [];
  const pieces = query.split("&", MAX_PAIRS + 1);
  if (pieces.length > MAX_PAIRS) {
    throw new HTTPException(400, `The query has more than ${MAX_PAIRS} keys`);
  }
  return pieces.filter((piece) => piece !== "").map((piece) => {
    const text = piece.replaceAll("+", " ");
    const equals = text.includes("=") ? text.indexOf("=") : text.length;
    return [
      percentDecode(text.slice(0, equals), "query"),
      percentDecode(text.slice(equals + 1), "query"),
    ];
  });
}

/** Decodes a piece of a URL, or throws a 400. */
export function percentDecode(text: string, place: "path" | "query"): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new HTTPException(400, `The ${place} is not valid percent-encoded UTF-8`);
  }
}

/** Returns the value of each parameter that has a pair, and adds what is wrong to `issues`. */
export function readPairs(
  pairs: readonly Pair[],
  options: PairsOptions,
  issues: RestIssue[],
): Map<Parameter, unknown> {
  const { place, parameters, path, ignoresUnknown } = options;
  const addIssue = (keys: string[], message: string): void =>
    void issues.push({ in: place, path: keys, message });
  const lists = new Map<Parameter, Pair[1][]>();
  const bracketed = new Set<Parameter>();
  const objects = new Map<Parameter, Map<string, unknown>>();

  for (const [key, value] of pairs) {
    const [, name = key, member] = parameters.has(key) ? [] : BRACKETS.exec(key) ?? [];
    const parameter = parameters.get(name);
    const coerceMember = member === undefined ? undefined : parameter?.members?.get(member);
    if (parameter && (member === undefined || (member === "" && parameter.coerceItem))) {
      if (member === "") bracketed.add(parameter);
      if (!lists.has(parameter)) lists.set(parameter, []);
      lists.get(parameter)!.push(value);
    } else if (parameter && coerceMember) {
      const members = objects.get(parameter) ?? new Map();
      if (members.has(member)) addIssue([name, member!], "Expected one value, but got several");
      objects.set(parameter, members.set(member, coerceMember(value as string)));
    } else if (!ignoresUnknown && !path.has(key)) addIssue([key], "Unknown key");
  }

  const values = new Map<Parameter, unknown>();
  for (const [parameter, members] of objects) values.set(parameter, Object.fromEntries(members));
  for (const [parameter, list] of lists) {
    const { name, coerce, coerceItem, isNested } = parameter;
    if (values.has(parameter) || (list.length > 1 && !coerceItem)) {
      addIssue([name], "Expected one value, but got several");
    }
    const isList = coerceItem && (!coerce || list.length > 1 || bracketed.has(parameter));
    const converted = list.map((item, index) => {
      if (typeof item !== "string") return item;
      if (isNested && place === "body" && /^\s*[{[]/.test(item)) {
        return parseJSON(item, `The part "${name}"`);
      }
      return isList ? coerceItem(item, index) : coerce!(item);
    });
    values.set(parameter, isList ? converted : converted[0]);
  }
  return values;
}
