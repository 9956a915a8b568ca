// Chooses among an operation's media types, as @hulla/api-request/openapi will at run time.
import type { Media, Schema } from "../model.ts";
import { facetsOf, hasType, isBinary } from "../schemas.ts";

/** How a body of some media type is written or read. */
export type Kind = "json" | "form" | "multipart" | "text" | "blob";

/** One of the media types of a body. */
export interface Choice {
  type: string;
  kind: Kind;
  media: Media;
}

const JSON_TYPE = /[/+]json\s*(;|$)/;
const TEXT_TYPE = /^text\/|(xml|yaml|ndjson|jsonl)\s*(;|$)/;

/** A media type's kind. Its schema decides where the type is open, and whenever it says that it is a file. */
export function kindOf(type: string, { schema }: Media, schemas: Map<string, Schema>): Kind {
  const facets = facetsOf(schema, schemas);
  if (isBinary(schema, schemas)) return "blob";
  if (JSON_TYPE.test(type)) return "json";
  if (type.startsWith("application/x-www-form-urlencoded")) return "form";
  if (type.startsWith("multipart/form-data")) return "multipart";
  if (TEXT_TYPE.test(type)) return "text";
  if (type !== "*/*" && type !== "application/*") return "blob";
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

/** The schema of text. */
export const TEXT: Schema = { type: "string" };

/** The schema of a file. */
export const FILE: Schema = { type: "string", format: "binary" };

/** What a caller gives or gets for a body. Only JSON and forms have the shape that the document describes. */
export function schemaOf(kind: Kind, { schema = {} }: Media): Schema {
  if (kind === "blob") return FILE;
  return kind === "text" ? TEXT : schema;
}
