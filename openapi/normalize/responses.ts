import {
  type Operation,
  type Schema,
  type SchemaContainer,
  STREAM_STATUS,
} from "../model/document.ts";
import {
  isAnyType,
  isBinaryEncodingType,
  isJSONKey,
  isJSONType,
  isOtherTextType,
  isTextType,
} from "../model/media_types.ts";
import type { FullRule, ReadMode } from "../model/rules.ts";
import {
  containsObjects,
  isBinary,
  isBytes,
  isStringSchema,
  isUnconstrained,
  toUnion,
} from "../model/schemas.ts";
import type { LocalWarn } from "../model/warnings.ts";
import {
  BINARY_SCHEMA,
  type BodyKind,
  getChoices,
  getPreferredChoices,
  getValueSchema,
  isDeclaredString,
  type MediaChoice,
  needsJSONKey,
} from "./media_choices.ts";
import { createStreamResponse } from "./streams.ts";

/**
 * Returns the responses, where each success has only the media types that a call asks for. Records
 * the `Accept` header, the read modes and the error statuses in `rule`.
 */
export function normalizeResponses(
  { method, responses: original }: Operation,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: LocalWarn,
): Record<string, SchemaContainer> {
  const responses = Object.entries(original).map(([status, response]) =>
    [status === "default" ? status : status.toUpperCase(), response] as const
  );
  const statuses = responses.map(([status]) => status);
  const hasSuccess = statuses.some((status) => status.startsWith("2"));
  const failures = statuses.filter((status) => /^[345]/.test(status));
  if (statuses.includes("default") || failures.some((status) => status.endsWith("XX"))) {
    rule.failures = failures;
  }

  const isSuccess = (status: string): boolean =>
    hasSuccess ? status.startsWith("2") : status === "default";
  const mayHaveBody = (status: string): boolean =>
    status !== "204" && status !== "205" && method !== "head";
  const declared = responses.filter(([status]) => isSuccess(status) && mayHaveBody(status));
  // A GET exists to return something, so if no success has content, the body is just undocumented.
  const isBodyUndocumented = method === "get" &&
    declared.every(([, { content = {} }]) => Object.keys(content).length === 0);
  const bodies = new Map(
    declared.map((
      [status, response],
    ) => [
      status,
      isBodyUndocumented && ["200", "2XX", "default"].includes(status)
        ? UNKNOWN_BODY
        : toSuccessBody(response, schemas),
    ]),
  );

  for (const [status, { readMode }] of bodies) {
    rule.read[status === "default" ? "2XX" : status] = readMode;
  }
  if (!hasSuccess && !statuses.includes("default") && method !== "head") {
    rule.read["2XX"] = "byType";
  }
  // Only 204 or 205 is declared, so the result is `undefined` even if the server responds 200 "OK".
  if (hasSuccess && declared.length === 0 && method !== "head") rule.read["2XX"] = "none";
  const accepted = [...new Set([...bodies.values()].flatMap(({ types }) => types))];
  const isDefaultAccept = accepted.every((type) =>
    /^(application\/json\s*(;|$)|\*\/\*)/.test(type)
  );
  rule.accept = isDefaultAccept ? "" : accepted.join(", ");

  const normalized = responses.map(([status, response]) => [
    status,
    isSuccess(status)
      ? { ...response, content: bodies.get(status)?.content ?? {} }
      : normalizeErrorResponse(response, schemas),
  ]);
  const stream = createStreamResponse(declared.map(([, response]) => response), schemas, warn);
  return { ...Object.fromEntries(normalized), ...stream && { [STREAM_STATUS]: stream } };
}

/**
 * A success response's body: the media types to ask for, how to read it, and the result's schemas.
 */
interface SuccessBody {
  readonly types: string[];
  readonly readMode: ReadMode;
  readonly content: SchemaContainer["content"];
}

const UNKNOWN_BODY: SuccessBody = {
  types: [],
  readMode: "jsonOrOther",
  content: { "*/*": { schema: {} } },
};

function toSuccessBody(response: SchemaContainer, schemas: Map<string, Schema>): SuccessBody {
  const choices = getResponseChoices(response, schemas);
  const readMode = getReadMode(choices, response, schemas);
  const mayBeBlob = readMode === "stringOrBlob" || readMode === "jsonOrTextOrBlob";
  const getSchema = ({ kind, media }: MediaChoice): Schema => getValueSchema(kind, media);
  const sharedKey = getSharedKey(choices);
  const entries: [string, Schema[]][] = sharedKey
    ? [[sharedKey, choices.map(getSchema)]]
    : choices.map((choice) => [isAnyType(choice.type) ? "*/*" : choice.type, [getSchema(choice)]]);
  const content = entries.map(([key, members]) => [
    key,
    { schema: toUnion(mayBeBlob ? [...members, BINARY_SCHEMA] : members) },
  ]);
  return {
    types: choices.map(({ type }) => type),
    readMode,
    content: Object.fromEntries(content),
  };
}

/**
 * Returns one `content` key for all of the choices, if the types of `openapi<paths>` would treat
 * any of them as a file under its own key.
 */
function getSharedKey(choices: MediaChoice[]): string | undefined {
  if (choices.some(needsJSONKey)) return "application/json";
  return choices.some(isOtherText) ? "*/*" : undefined;
}

function isOtherText({ type, kind }: MediaChoice): boolean {
  return kind === "text" && isOtherTextType(type) && !isTextType(type);
}

/**
 * Whether a response of this media type may contain bytes that would be corrupted if read as text.
 */
function isDownload(
  { type, kind, media: { schema } }: MediaChoice,
  schemas: Map<string, Schema>,
): boolean {
  if (isJSONType(type) || isTextType(type) || isOtherTextType(type)) return false;
  // springdoc declares a `byte[]` as base64 under a wildcard, and then sends the raw bytes.
  if (isAnyType(type)) return kind === "blob" || isBytes(schema, schemas);
  // An encoding such as protobuf is a download only if its schema is binary. Kubernetes lists it
  // beside JSON even for a text log, but a call asks for JSON and so never receives it.
  return !isBinaryEncodingType(type) || isBinary(schema, schemas);
}

/**
 * Returns the JSON choices if there are any, or else all. A form is read as text, and multipart as
 * a `Blob`.
 */
function getResponseChoices(
  { content = {} }: SchemaContainer,
  schemas: Map<string, Schema>,
): MediaChoice[] {
  const readAs: Partial<Record<BodyKind, BodyKind>> = { form: "text", multipart: "blob" };
  const offered = getChoices(content, schemas);
  return getPreferredChoices(offered, [["json"], ["text", "form", "multipart", "blob"]])
    .map((choice) => ({
      ...choice,
      kind: choice.kind === "blob" && isDeclaredString(choice, schemas)
        ? "text"
        : readAs[choice.kind] ?? choice.kind,
    }));
}

function getReadMode(
  choices: MediaChoice[],
  { content = {} }: SchemaContainer,
  schemas: Map<string, Schema>,
): ReadMode {
  const [first] = choices;
  if (!first) return "none";
  if (choices.some(({ kind }) => kind !== first.kind)) {
    return choices.some(isOtherText) ? "stringOrBlob" : "byType";
  }
  const offered = getChoices(content, schemas);
  const hasDownload = offered.some((choice) => isDownload(choice, schemas));
  // Document generators declare JSON for any body they cannot infer, such as a log or a CSV file.
  if (first.kind === "json") {
    if (choices.some(({ media }) => isUnconstrained(media.schema, schemas))) return "jsonOrOther";
    const isAlsoText = offered.some(({ kind }) => kind === "text");
    if (choices.every(({ media }) => isStringSchema(media.schema, schemas))) {
      if (hasDownload) return isAlsoText ? "stringOrBlob" : "jsonOrTextOrBlob";
      return isAlsoText ? "string" : "jsonOrText";
    }
  }
  // Under a wildcard, a server may send a string as JSON or as plain text.
  if (first.kind === "text" && choices.some(({ type }) => isAnyType(type))) {
    return hasDownload ? "stringOrBlob" : "string";
  }
  return first.kind as ReadMode;
}

/**
 * Puts an error response's JSON schema under a key that `failed` recognizes. In Swagger, a
 * download's media type also applies to its errors, though their schemas describe JSON.
 */
function normalizeErrorResponse(
  response: SchemaContainer,
  schemas: Map<string, Schema>,
): SchemaContainer {
  const offered = getChoices(response.content ?? {}, schemas);
  const [first] = getPreferredChoices(offered, [["json"], ["text"], ["blob"]]);
  if (!first) return response;
  const hasJSONKey = Object.keys(response.content!).some((key) => isJSONKey(key) || key === "*/*");
  const needsKey = first.kind === "json"
    ? !hasJSONKey
    : first.kind === "blob" && containsObjects(first.media.schema, schemas);
  return needsKey ? { ...response, content: { "application/json": first.media } } : response;
}
