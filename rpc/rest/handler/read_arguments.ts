import { HTTPException } from "../../server/common/http_exception.ts";
import type { Target } from "../../server/common/target.ts";
import { parseJSON } from "../../server/read/arguments.ts";
import { readBody, tooLargeError, toParseError } from "../../server/read/body.ts";
import { decodeUTF8 } from "../../server/read/reader.ts";
import { isGetOrHead, MULTIPART_TYPE } from "../../server/read/select_reader.ts";
import type { Inputs, Parameter } from "../table/inputs.ts";
import type { RestIssue } from "./invalid_input.ts";
import { createPendingForm } from "./read_form.ts";
import { type Pair, readPairs } from "./read_pairs.ts";

// It has no comma, because a browser checks only the last of several types in one header.
const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;[^,]*)?$/i;

/** The parts of a request's URL that carry input. */
export interface URLInput {
  /** The decoded value of each path parameter, in order. */
  readonly pathValues: readonly string[];
  readonly query: readonly Pair[];
}

/** An endpoint's arguments, and what is wrong with the request that its schemas would not see. */
export interface ReadArguments {
  readonly args: unknown[];
  readonly issues: RestIssue[];
}

/** Whether a request says that its body is JSON. No form can, and a script needs a preflight to. */
export function hasJSONType({ headers }: Request): boolean {
  return JSON_TYPE.test(headers.get("content-type") ?? "");
}

/** Whether a request says that its body is multipart. */
export function hasMultipartType({ headers }: Request): boolean {
  return MULTIPART_TYPE.test(headers.get("content-type") ?? "");
}

/** Throws for a body whose headers already rule it out. */
export function assertBodyHeaders(
  request: Request,
  target: Target,
  { form, hasJSONBody }: Inputs,
): void {
  if (isGetOrHead(request.method)) return;
  if (form && !hasMultipartType(request)) throw wrongTypeError("multipart/form-data");
  const length = Number(request.headers.get("content-length"));
  if (hasJSONBody && length > 0 && !hasJSONType(request)) throw wrongTypeError("application/json");
  const maxBytes = form ? target.maxBytes : target.maxJSONBytes;
  if (length > maxBytes) throw tooLargeError(maxBytes);
}

function wrongTypeError(expected: string): HTTPException {
  return new HTTPException(415, `The content type must be ${expected}`);
}

/** Reads a request into an endpoint's arguments. It throws for a body that cannot be parsed. */
export async function readArguments(
  request: Request,
  target: Target,
  inputs: Inputs,
  url: URLInput,
  decoder: TextDecoder,
): Promise<ReadArguments> {
  const issues: RestIssue[] = [];
  const isRead = isGetOrHead(request.method);
  const { path, query, form, isLastAnObject, isLastOptional } = inputs;
  const values = readPairs(url.query, {
    place: "query",
    parameters: query,
    path,
    ignoresUnknown: isRead,
  }, issues);
  let index = 0;
  for (const parameter of path.values()) {
    values.set(parameter, parameter.coerce!(url.pathValues[index++]!));
  }

  const hasFields = [...values.keys()].some(({ isField }) => isField);
  if (isRead) addEmptyLists(values, query, hasFields || !isLastOptional);
  const args: unknown[] = Array(target.arity).fill(undefined);
  const fields: Record<string, unknown> = {};
  for (const [{ name, position, isField }, value] of values) {
    if (isField) fields[name] = value;
    else args[position] = value;
  }

  const body = isRead || form
    ? undefined
    : await readJSONBody(request, target, inputs, decoder, issues);
  const last = target.arity - 1;
  if (form) args[last] = createPendingForm(request, target, inputs, fields, decoder);
  else if (body !== undefined) args[last] = mergeBody(body, fields, query, issues);
  else if (isLastAnObject && (hasFields || !isLastOptional)) args[last] = fields;
  // As in a direct call, trailing arguments that were left out are absent.
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return { args, issues };
}

/** A query cannot spell an empty list, so a required list that is absent is empty. */
function addEmptyLists(
  values: Map<Parameter, unknown>,
  query: Inputs["query"],
  includesFields: boolean,
): void {
  for (const parameter of query.values()) {
    const { isRequired, coerce, isField } = parameter;
    if (isRequired && !coerce && !values.has(parameter) && (includesFields || !isField)) {
      values.set(parameter, []);
    }
  }
}

async function readJSONBody(
  request: Request,
  { maxJSONBytes }: Target,
  { hasJSONBody }: Inputs,
  decoder: TextDecoder,
  issues: RestIssue[],
): Promise<unknown> {
  const bytes = await readBody(request, maxJSONBytes);
  if (bytes.length === 0) return undefined;
  if (!hasJSONBody) {
    // Some clients send `{}` with every request.
    if (!/^\s*{\s*}\s*$/.test(decoder.decode(bytes))) {
      issues.push({ in: "body", path: [], message: "This route takes no body" });
    }
    return undefined;
  }
  if (!hasJSONType(request)) throw wrongTypeError("application/json");
  try {
    return parseJSON(decodeUTF8(bytes, decoder));
  } catch (error) {
    throw toParseError(error, request);
  }
}

function mergeBody(
  body: unknown,
  fields: Record<string, unknown>,
  query: Inputs["query"],
  issues: RestIssue[],
): unknown {
  const hasFields = Object.keys(fields).length > 0;
  if (typeof body !== "object" || body === null || Array.isArray(body)) {
    if (!hasFields) return body;
    issues.push({ in: "body", path: [], message: "Expected an object" });
    return fields;
  }
  for (const { name, isField } of query.values()) {
    if (isField && Object.hasOwn(body, name)) {
      issues.push({ in: "body", path: [name], message: "Send it in the query" });
    }
  }
  return hasFields ? { ...body, ...fields } : body;
}
