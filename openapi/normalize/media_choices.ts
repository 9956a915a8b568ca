// Chooses among an operation's media types, as @hulla/api-request/openapi will at run time.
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

/** How a body of some media type is written or read. */
export type BodyKind = "json" | "form" | "multipart" | "text" | "blob";

/** One of the media types of a body. */
export interface MediaChoice {
  type: string;
  kind: BodyKind;
  media: Media;
}

/** A media type's kind. Its schema decides where the type is open, and whenever it says that it is a file. */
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

/** Each media type of a body. */
export function getChoices(
  content: Record<string, Media>,
  schemas: Map<string, Schema>,
): MediaChoice[] {
  return Object.entries(content).map(([spelling, media]) => {
    const type = spelling.replace(/^[^;]*/, (essence) => essence.trim().toLowerCase());
    return { type, kind: getBodyKind(type, media, schemas), media };
  });
}

/** The media types of the first kind in `order` that has any, with `application/json` before all. */
export function getPreferredChoices(
  content: Record<string, Media>,
  order: BodyKind[][],
  schemas: Map<string, Schema>,
): MediaChoice[] {
  const all = getChoices(content, schemas);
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

/** Whether it is JSON that the types of `openapi<paths>` would mistake for a file under its own name. */
export function needsJSONKey({ type, kind }: MediaChoice): boolean {
  return kind === "json" && isJSONType(type) && !isJSONKey(type);
}

/** The schema of text. */
export const STRING_SCHEMA: Schema = { type: "string" };

/** The schema of a file. */
export const BINARY_SCHEMA: Schema = { type: "string", format: "binary" };

/** What a caller gives or gets for a body. Only JSON and forms have the shape that the document describes. */
export function getValueSchema(kind: BodyKind, { schema = {} }: Media): Schema {
  if (kind === "blob") return BINARY_SCHEMA;
  return kind === "text" ? STRING_SCHEMA : schema;
}
