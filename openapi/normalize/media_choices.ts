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
import { facetsOf, hasType, isBinary, isBytes, isText } from "../model/schemas.ts";

/** How a body of some media type is written or read. */
export type Kind = "json" | "form" | "multipart" | "text" | "blob";

/** One of the media types of a body. */
export interface Choice {
  type: string;
  kind: Kind;
  media: Media;
}

/** A media type's kind. Its schema decides where the type is open, and whenever it says that it is a file. */
export function kindOf(type: string, { schema }: Media, schemas: Map<string, Schema>): Kind {
  const facets = facetsOf(schema, schemas);
  if (isBinary(schema, schemas)) return "blob";
  if (isJSONType(type)) return "json";
  if (isFormType(type)) return "form";
  if (isMultipartType(type)) return "multipart";
  if (isTextType(type)) return "text";
  if (!isAnyType(type)) return "blob";
  if (facets.some((facet) => hasType(facet, "string"))) return "text";
  return facets.some((facet) => facet.type || facet.properties) ? "json" : "blob";
}

/** Each media type of a body. */
export function choicesIn(content: Record<string, Media>, schemas: Map<string, Schema>): Choice[] {
  return Object.entries(content).map(([spelling, media]) => {
    const type = spelling.replace(/^[^;]*/, (essence) => essence.trim().toLowerCase());
    return { type, kind: kindOf(type, media, schemas), media };
  });
}

/** The media types of the first kind in `order` that has any, with `application/json` before all. */
export function preferred(
  content: Record<string, Media>,
  order: Kind[][],
  schemas: Map<string, Schema>,
): Choice[] {
  const all = choicesIn(content, schemas);
  const plain = all.filter(({ type, kind }) => type === "application/json" && kind === "json");
  const groups = order.map((kinds) => all.filter(({ kind }) => kinds.includes(kind)));
  return [plain, ...groups].find((group) => group.length > 0) ?? [];
}

/** Whether it is a format such as application/sdp, and the document declares its body a string. */
export function isDeclaredString(
  { type, media: { schema } }: Choice,
  schemas: Map<string, Schema>,
): boolean {
  return isOtherTextType(type) && !schema?.isAssumed && isText(schema, schemas) &&
    !isBytes(schema, schemas);
}

/** Whether it is JSON that the types of `openapi<paths>` would mistake for a file under its own name. */
export function needsJSONKey({ type, kind }: Choice): boolean {
  return kind === "json" && isJSONType(type) && !isJSONKey(type);
}

/** The schema of text. */
export const TEXT: Schema = { type: "string" };

/** The schema of a file. */
export const FILE: Schema = { type: "string", format: "binary" };

/** What a caller gives or gets for a body. Only JSON and forms have the shape that the document describes. */
export function schemaOf(kind: Kind, { schema = {} }: Media): Schema {
  if (kind === "blob") return FILE;
  return kind === "text" ? TEXT : schema;
}
