// Chooses among an operation's media types, as @hulla/api-request/openapi does at run time.
import type { Media, Schema } from "../model/document.ts";
import {
  isAnyType,
  isFormType,
  isJSONKey,
  isJSONType,
  isMultipartType,
  isOtherTextType,
  isTextType,
} from "../model/media_types.ts";
import { flattenSchema, hasType, isBinary, isBytes, isStringSchema } from "../model/schemas.ts";

/** How a body is serialized or parsed. */
export type BodyKind = "json" | "form" | "multipart" | "text" | "blob";

/** One of the media types of a body. */
export interface MediaChoice {
  type: string;
  kind: BodyKind;
  media: Media;
}

/**
 * Returns a media type's kind. A binary schema is always `blob`. For a wildcard, the schema
 * decides.
 */
export function getBodyKind(
  type: string,
  { schema }: Media,
  schemas: Map<string, Schema>,
): BodyKind {
  const subschemas = flattenSchema(schema, schemas);
  if (isBinary(schema, schemas)) return "blob";
  if (isJSONType(type)) return "json";
  if (isFormType(type)) return "form";
  if (isMultipartType(type)) return "multipart";
  if (isTextType(type)) return "text";
  if (!isAnyType(type)) return "blob";
  if (subschemas.some((subschema) => hasType(subschema, "string"))) return "text";
  return subschemas.some((subschema) => subschema.type || subschema.properties) ? "json" : "blob";
}

/** Returns a choice for each media type in `content`. */
export function getChoices(
  content: Record<string, Media>,
  schemas: Map<string, Schema>,
): MediaChoice[] {
  return Object.entries(content).map(([spelling, media]) => {
    const type = spelling.replace(/^[^;]*/, (essence) => essence.trim().toLowerCase());
    return { type, kind: getBodyKind(type, media, schemas), media };
  });
}

/**
 * Returns `application/json` if offered, or else the choices of the first matching group in
 * `order`.
 */
export function getPreferredChoices(all: MediaChoice[], order: BodyKind[][]): MediaChoice[] {
  const plain = all.filter(({ type, kind }) => type === "application/json" && kind === "json");
  const groups = order.map((kinds) => all.filter(({ kind }) => kinds.includes(kind)));
  return [plain, ...groups].find((group) => group.length > 0) ?? [];
}

/** Whether it is a format such as application/sdp, and the document declares its body a string. */
export function isDeclaredString(
  { type, media: { schema } }: MediaChoice,
  schemas: Map<string, Schema>,
): boolean {
  return isOtherTextType(type) && !schema?.isImplicit && isStringSchema(schema, schemas) &&
    !isBytes(schema, schemas);
}

/**
 * Whether it is JSON that the types of `openapi<paths>` would treat as a file under its own key.
 */
export function needsJSONKey({ type, kind }: MediaChoice): boolean {
  return kind === "json" && isJSONType(type) && !isJSONKey(type);
}

/** The schema of a text body. */
export const STRING_SCHEMA: Schema = { type: "string" };

/** The schema of a file. */
export const BINARY_SCHEMA: Schema = { type: "string", format: "binary" };

/**
 * Returns the schema of the value that a caller passes or receives. Only JSON and form bodies use
 * the document's schema.
 */
export function getValueSchema(kind: BodyKind, { schema = {} }: Media): Schema {
  if (kind === "blob") return BINARY_SCHEMA;
  return kind === "text" ? STRING_SCHEMA : schema;
}
