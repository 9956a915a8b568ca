import { mapValues, type Media, type Operation, type Schema } from "../model/document.ts";
import { isJSONType, isMultipartType } from "../model/media_types.ts";
import type { FullRule, Style } from "../model/rules.ts";
import { facetsOf, holdsObjects, isBinary, isOpen, mayBeNested } from "../model/schemas.ts";
import type { WarnHere } from "../model/warnings.ts";
import {
  type Choice,
  choicesIn,
  FILE,
  isDeclaredString,
  type Kind,
  kindOf,
  needsJSONKey,
  preferred,
  schemaOf,
  TEXT,
} from "./media_choices.ts";
import { styleOf, STYLES } from "./parameters.ts";

type Bodies = Pick<Operation, "requestBody" | "requestBodies">;

/**
 * The request's body, with the media type that a call sends unless it names another, and each type that
 * it may name. How they are written goes into `rule`.
 */
export function mendBody(
  { method, requestBody }: Operation,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: WarnHere,
): Bodies {
  const content = requestBody?.content ?? {};
  const usual = usualChoices(content, schemas);
  if (!usual[0]) return { requestBody: undefined };
  if (method === "get" || method === "head") {
    if (!Object.values(content).every(({ schema }) => holdsNothing(schema, schemas))) {
      warn("body of a GET", "its body is left out: fetch sends none with this method");
    }
    return { requestBody: undefined };
  }

  const all = choicesIn(content, schemas);
  for (const location of ["form", "multipart"] as const) {
    const choice = [usual[0], ...all].find(({ kind }) => kind === location);
    if (choice) addFields(location, choice.media, rule, schemas, warn);
  }
  rule.body = bodyTypeOf(usual[0].type, usual[0].kind, usual.length);
  const sent = (choice: Choice): Schema => {
    const { type, kind, media } = choice;
    if (isDeclaredString(choice, schemas)) return TEXT;
    if (kind === "multipart") return withFiles(media, schemas);
    const schema = schemaOf(kind, media);
    return type.startsWith("application/json-patch+json") ? withLists(schema, schemas) : schema;
  };
  // `image/*` names a kind of file. Another pattern, such as `application/*+json`, is nothing to choose.
  const named = all.filter(({ type }) =>
    !type.includes("*") || /^(?!application)\w+\/\*$/.test(type)
  );
  const hasChoice = named.some(({ type }) => type !== rule.body) && all.length > 1;
  const key = needsJSONKey(usual[0]) ? "application/json" : rule.body;
  const schema = rule.body === "*/*" ? FILE : sent(usual[0]);
  // A choice's key is its `contentType`, and cannot change. So a wrapper marks its body as JSON.
  const chosen = (choice: Choice): Schema =>
    needsJSONKey(choice)
      ? { properties: { "~json": sent(choice) }, required: ["~json"] }
      : sent(choice);
  return {
    requestBody: { ...requestBody, content: { [key]: { schema } } },
    requestBodies: hasChoice
      ? Object.fromEntries(named.map((choice) => [choice.type, chosen(choice)]))
      : undefined,
  };
}

/** A JSON Patch is a list. Kubernetes gives each kind of patch the one schema of "any object". */
function withLists(schema: Schema, schemas: Map<string, Schema>): Schema {
  const facets = facetsOf(schema, schemas);
  const isAnyObject = facets.some(({ type }) => type === "object") &&
    facets.every(({ type = "object", properties }) => type === "object" && !properties);
  return isAnyObject ? { anyOf: [schema, { type: "array" }] } : schema;
}

/** The media types of the kind that a call sends by default. */
function usualChoices(content: Record<string, Media>, schemas: Map<string, Schema>): Choice[] {
  // Only multipart can carry a file among other fields.
  const withAFile = Object.entries(content).filter(([type, media]) =>
    isMultipartType(type) &&
    propertiesOf(media, schemas).some(([, field]) => isBinary(field.items ?? field, schemas))
  );
  const offered = withAFile.length > 0 ? Object.fromEntries(withAFile) : content;
  // Release 2.2.0 did not treat a type such as application/x-amz-json-1.1 as JSON. Ranking it after forms
  // and text keeps the default that existing calls rely on.
  const standard = Object.entries(offered).filter(([type, media]) =>
    !choicesIn({ [type]: media }, schemas).some(needsJSONKey)
  );
  const order: Kind[][] = [["json"], ["form"], ["multipart"], ["text"]];
  const choices = preferred(Object.fromEntries(standard), order, schemas);
  return choices.length > 0 ? choices : preferred(offered, [["json"], ["blob"]], schemas);
}

/** Whether a body is only there for form's sake: it has no schema, or one of an object with no room for a field. */
function holdsNothing(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const facets = facetsOf(schema, schemas);
  const hasRoom = (
    { type = "object", properties = {}, additionalProperties, patternProperties }: Schema,
  ): boolean =>
    type !== "object" || Object.keys(properties).length > 0 || !!additionalProperties ||
    !!patternProperties;
  const saysSo = facets.some((facet) => facet.properties || facet.additionalProperties === false);
  return !schema || (saysSo && !facets.some(hasRoom));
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

/**
 * Since OpenAPI 3.1, a file's part has no type. But nor has a part that takes any value, so one is a file
 * alone only where its encoding names a file's media type.
 */
function withFiles(
  { schema = {}, encoding = {}, isBefore31 }: Media,
  schemas: Map<string, Schema>,
): Schema {
  if (isBefore31) return schema;
  const own = schema.$ref === undefined ? schema : schemas.get(schema.$ref)!;
  const asFile = (field: Schema, name: string): Schema => {
    const type = Object.hasOwn(encoding, name) ? encoding[name]!.contentType : undefined;
    const types = type?.split(",").map((each) => each.trim().toLowerCase()) ?? ["*/*"];
    if (types.some((each) => each === "*/*" || kindOf(each, {}, schemas) !== "blob")) return field;
    if (isOpen(field, schemas)) return { description: field.description, ...FILE };
    return field.items && isOpen(field.items, schemas) ? { ...field, items: FILE } : field;
  };
  const fields = Object.entries(own.properties ?? {});
  return fields.every(([name, field]) => asFile(field, name) === field)
    ? schema
    : { ...own, properties: mapValues(own.properties!, asFile) };
}

function addFields(
  location: "form" | "multipart",
  media: Media,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: WarnHere,
): void {
  const encodings = new Map(Object.entries(media.encoding ?? {}));
  const properties = new Map(propertiesOf(media, schemas));
  rule.hasOpenForm ||= location === "form" &&
    (properties.size === 0 ||
      facetsOf(media.schema, schemas).some((facet) => facet.additionalProperties));
  for (const name of new Set([...properties.keys(), ...encodings.keys()])) {
    const encoding = encodings.get(name) ?? {};
    const isNested = mayBeNested(properties.get(name), schemas);
    if (encoding.hasHeaders) {
      warn("part's headers", `the headers of the part "${name}" are not sent`);
    }
    let style: Style = {};
    // Any of these makes the field go by its style, and else it goes by its content type.
    if (["style", "explode", "allowReserved"].some((key) => key in encoding)) {
      const declared = styleOf(encoding, name, STYLES.query!, isNested, warn);
      if (isNested) style = { style: "form", ...declared };
      else if (declared.allowReserved) style = { allowReserved: true };
    } else if (encoding.contentType && !/[*,]/.test(encoding.contentType)) {
      style = { contentType: encoding.contentType };
      if (!isJSONType(encoding.contentType) && holdsObjects(properties.get(name), schemas)) {
        warn("part's type", `"${name}" is sent as JSON, not as ${encoding.contentType}`);
      }
    }
    rule.fields.push({ location, name, style, isNested });
  }
}
