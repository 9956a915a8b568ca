import {
  type Carrier,
  mapValues,
  type Media,
  type Operation,
  type Schema,
  type Warn,
} from "../model.ts";
import type { FullRule, Style } from "../rules.ts";
import { COMPOSITIONS, facetsOf, holdsObjects, isBinary, mayBeNested } from "../schemas.ts";
import { FILE, type Kind, preferred, schemaOf } from "./media.ts";
import { styleOf, STYLES } from "./parameters.ts";

/** The request's body, with the one media type that a call will send. How it does so goes into `rule`. */
export function mendBody(
  { method, requestBody }: Operation,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: Warn,
): Carrier | undefined {
  const content = requestBody?.content ?? {};
  // Only multipart can carry a file among other fields.
  const withAFile = Object.entries(content).filter(([type, media]) =>
    /^multipart\/form-data/i.test(type) &&
    propertiesOf(media, schemas).some(([, field]) => isBinary(field.items ?? field, schemas))
  );
  const offered = withAFile.length > 0 ? Object.fromEntries(withAFile) : content;
  const choices = preferred(
    offered,
    [["json"], ["form"], ["multipart"], ["text"], ["blob"]],
    schemas,
  );
  if (!choices[0]) return undefined;
  if (method === "get" || method === "head") {
    warn("its body is left out: fetch sends none with this method");
    return undefined;
  }

  const { type, kind, media } = choices[0];
  rule.body = bodyTypeOf(type, kind, choices.length);
  if (kind === "form" || kind === "multipart") addFields(kind, media, rule, schemas, warn);
  const schema = kind === "multipart" ? withFiles(media, schemas) : schemaOf(kind, media);
  return { ...requestBody, content: { [rule.body]: { schema } } };
}

function bodyTypeOf(type: string, kind: Kind, choices: number): string {
  if (kind === "multipart") return "multipart/form-data";
  // Among several types of file, the file's own decides.
  if (kind === "blob") return choices > 1 ? "*/*" : type;
  if (!type.includes("*")) return type;
  return kind === "json" ? "application/json" : "text/plain";
}

function propertiesOf({ schema }: Media, schemas: Map<string, Schema>): [string, Schema][] {
  return facetsOf(schema, schemas).flatMap(({ properties = {} }) => Object.entries(properties));
}

/** Since OpenAPI 3.1, a part with no type at all is a file. */
function withFiles({ schema = {}, isBefore31 }: Media, schemas: Map<string, Schema>): Schema {
  if (isBefore31) return schema;
  const own = schema.$ref === undefined ? schema : schemas.get(schema.$ref)!;
  const isOpen = (field: Schema): boolean =>
    ["type", "$ref", "enum", "const", "properties", "additionalProperties", ...COMPOSITIONS].every((
      key,
    ) => !(key in field));
  const asFile = (field: Schema): Schema => {
    if (isOpen(field)) return { ...field, ...FILE };
    return field.items && isOpen(field.items) ? { ...field, items: FILE } : field;
  };
  const fields = Object.values(own.properties ?? {});
  return fields.every((field) => asFile(field) === field)
    ? schema
    : { ...own, properties: mapValues(own.properties!, asFile) };
}

function addFields(
  location: "form" | "multipart",
  media: Media,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: Warn,
): void {
  const encodings = new Map(Object.entries(media.encoding ?? {}));
  const properties = new Map(propertiesOf(media, schemas));
  rule.hasOpenForm = location === "form" &&
    (properties.size === 0 ||
      facetsOf(media.schema, schemas).some((facet) => facet.additionalProperties));
  for (const name of new Set([...properties.keys(), ...encodings.keys()])) {
    const encoding = encodings.get(name) ?? {};
    const isNested = mayBeNested(properties.get(name), schemas);
    if (encoding.hasHeaders) warn(`the headers of the part "${name}" are not sent`);
    let style: Style = {};
    // Any of these makes the field go by its style, and else it goes by its content type.
    if (["style", "explode", "allowReserved"].some((key) => key in encoding)) {
      const declared = styleOf(encoding, name, STYLES.query!, isNested, warn);
      if (isNested) style = { style: "form", ...declared };
      else if (declared.allowReserved) style = { allowReserved: true };
    } else if (encoding.contentType && !/[*,]/.test(encoding.contentType)) {
      style = { contentType: encoding.contentType };
      if (!/json/i.test(encoding.contentType) && holdsObjects(properties.get(name), schemas)) {
        warn(`"${name}" is sent as JSON, not as ${encoding.contentType}`);
      }
    }
    rule.fields.push({ location, name, style, isNested });
  }
}
