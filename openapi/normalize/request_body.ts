import { mapValues, type Media, type Operation, type Schema } from "../model/document.ts";
import { isJSONType, isMultipartType } from "../model/media_types.ts";
import type { FullRule, Style } from "../model/rules.ts";
import {
  containsObjects,
  flattenSchema,
  isBinary,
  isUnconstrained,
  mayBeNested,
} from "../model/schemas.ts";
import type { LocalWarn } from "../model/warnings.ts";
import {
  BINARY_SCHEMA,
  type BodyKind,
  getBodyKind,
  getChoices,
  getPreferredChoices,
  getValueSchema,
  isDeclaredString,
  type MediaChoice,
  needsJSONKey,
  STRING_SCHEMA,
} from "./media_choices.ts";
import { STYLES_BY_LOCATION, toStyle } from "./parameters.ts";

type Bodies = Pick<Operation, "requestBody" | "requestBodies">;

/**
 * Returns the request body under its default media type, and the body for each `contentType` that a
 * call can choose. Records how to serialize them in `rule`.
 */
export function normalizeRequestBody(
  { method, requestBody }: Operation,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: LocalWarn,
): Bodies {
  const content = requestBody?.content ?? {};
  const all = getChoices(content, schemas);
  const defaults = getDefaultChoices(all, schemas);
  if (!defaults[0]) return { requestBody: undefined };
  if (method === "get" || method === "head") {
    if (!Object.values(content).every(({ schema }) => isEmptyBody(schema, schemas))) {
      warn("body of a GET", "its body is left out: fetch sends none with this method");
    }
    return { requestBody: undefined };
  }

  for (const location of ["form", "multipart"] as const) {
    const choice = [defaults[0], ...all].find(({ kind }) => kind === location);
    if (choice) addFieldRules(location, choice.media, rule, schemas, warn);
  }
  rule.body = getDefaultContentType(defaults[0].type, defaults[0].kind, defaults.length);
  const getBodySchema = (choice: MediaChoice): Schema => {
    const { type, kind, media } = choice;
    if (isDeclaredString(choice, schemas)) return STRING_SCHEMA;
    if (kind === "multipart") return markFileParts(media, schemas);
    const schema = getValueSchema(kind, media);
    return type.startsWith("application/json-patch+json")
      ? allowPatchArray(schema, schemas)
      : schema;
  };
  // A call can choose `image/*` by naming an image type. Other wildcards, such as
  // `application/*+json`, cannot be chosen.
  const selectable = all.filter(({ type }) =>
    !type.includes("*") || /^(?!application)\w+\/\*$/.test(type)
  );
  const hasChoice = selectable.some(({ type }) => type !== rule.body) && all.length > 1;
  const key = needsJSONKey(defaults[0]) ? "application/json" : rule.body;
  const schema = rule.body === "*/*" ? BINARY_SCHEMA : getBodySchema(defaults[0]);
  // A choice's key is its `contentType`, so it cannot be renamed. A wrapper marks it as JSON
  // instead.
  const getChoiceSchema = (choice: MediaChoice): Schema =>
    needsJSONKey(choice)
      ? { properties: { "~json": getBodySchema(choice) }, required: ["~json"] }
      : getBodySchema(choice);
  return {
    requestBody: { ...requestBody, content: { [key]: { schema } } },
    requestBodies: hasChoice
      ? Object.fromEntries(selectable.map((choice) => [choice.type, getChoiceSchema(choice)]))
      : undefined,
  };
}

/** A JSON Patch is an array, but Kubernetes declares every kind of patch as "any object". */
function allowPatchArray(schema: Schema, schemas: Map<string, Schema>): Schema {
  const subschemas = flattenSchema(schema, schemas);
  const isAnyObject = subschemas.some(({ type }) => type === "object") &&
    subschemas.every(({ type = "object", properties }) => type === "object" && !properties);
  return isAnyObject ? { anyOf: [schema, { type: "array" }] } : schema;
}

/** Returns the media types that a call can send by default. They all have the same kind. */
function getDefaultChoices(all: MediaChoice[], schemas: Map<string, Schema>): MediaChoice[] {
  // Prefer multipart if it has a file, since no other type can send one along with other fields.
  const multipartWithFile = all.filter(({ type, media }) =>
    isMultipartType(type) &&
    getProperties(media, schemas).some(([, field]) => isBinary(field.items ?? field, schemas))
  );
  const offered = multipartWithFile.length > 0 ? multipartWithFile : all;
  // Release 2.2.0 did not treat a type such as application/x-amz-json-1.1 as JSON. Ranking it after
  // forms and text keeps the default that existing calls rely on.
  const standard = offered.filter((choice) => !needsJSONKey(choice));
  const choices = getPreferredChoices(standard, [["json"], ["form"], ["multipart"], ["text"]]);
  return choices.length > 0 ? choices : getPreferredChoices(offered, [["json"], ["blob"]]);
}

/**
 * Whether a body is a placeholder: it has no schema, or is an object that explicitly has no
 * properties.
 */
function isEmptyBody(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const subschemas = flattenSchema(schema, schemas);
  const allowsContent = (
    { type = "object", properties = {}, additionalProperties, patternProperties }: Schema,
  ): boolean =>
    type !== "object" || Object.keys(properties).length > 0 || !!additionalProperties ||
    !!patternProperties;
  const isExplicit = subschemas.some((subschema) =>
    subschema.properties || subschema.additionalProperties === false
  );
  return !schema || (isExplicit && !subschemas.some(allowsContent));
}

function getDefaultContentType(type: string, kind: BodyKind, choices: number): string {
  if (kind === "multipart") return "multipart/form-data";
  // With several file types, the `Blob`'s own type is sent.
  if (kind === "blob") return choices > 1 ? "*/*" : type;
  if (!type.includes("*")) return type;
  return kind === "json" ? "application/json" : "text/plain";
}

function getProperties({ schema }: Media, schemas: Map<string, Schema>): [string, Schema][] {
  return flattenSchema(schema, schemas).flatMap(({ properties = {} }) =>
    Object.entries(properties)
  );
}

/**
 * Marks the multipart fields that are files. Since OpenAPI 3.1, a file field has no `type`. A field
 * that accepts any value has none either, so it is a file only if its `encoding` has a file's media
 * type.
 */
function markFileParts(
  { schema = {}, encoding = {}, isBefore31 }: Media,
  schemas: Map<string, Schema>,
): Schema {
  if (isBefore31) return schema;
  const own = schema.$ref === undefined ? schema : schemas.get(schema.$ref)!;
  const markFile = (field: Schema, name: string): Schema => {
    const type = Object.hasOwn(encoding, name) ? encoding[name]!.contentType : undefined;
    const types = type?.split(",").map((each) => each.trim().toLowerCase()) ?? ["*/*"];
    if (types.some((each) => each === "*/*" || getBodyKind(each, {}, schemas) !== "blob")) {
      return field;
    }
    if (isUnconstrained(field, schemas)) {
      return { description: field.description, ...BINARY_SCHEMA };
    }
    return field.items && isUnconstrained(field.items, schemas)
      ? { ...field, items: BINARY_SCHEMA }
      : field;
  };
  const fields = Object.entries(own.properties ?? {});
  return fields.every(([name, field]) => markFile(field, name) === field)
    ? schema
    : { ...own, properties: mapValues(own.properties!, markFile) };
}

function addFieldRules(
  location: "form" | "multipart",
  media: Media,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: LocalWarn,
): void {
  const encodings = new Map(Object.entries(media.encoding ?? {}));
  const properties = new Map(getProperties(media, schemas));
  rule.hasOpenForm ||= location === "form" &&
    (properties.size === 0 ||
      flattenSchema(media.schema, schemas).some((subschema) => subschema.additionalProperties));
  for (const name of new Set([...properties.keys(), ...encodings.keys()])) {
    const encoding = encodings.get(name) ?? {};
    const isNested = mayBeNested(properties.get(name), schemas);
    if (encoding.hasHeaders) {
      warn("part's headers", `the headers of the part "${name}" are not sent`);
    }
    let style: Style = {};
    // OpenAPI serializes a field by its style if it has any of these, and otherwise by
    // `contentType`.
    if (["style", "explode", "allowReserved"].some((key) => key in encoding)) {
      const declared = toStyle(encoding, name, STYLES_BY_LOCATION.query!, isNested, warn);
      if (isNested) style = { style: "form", ...declared };
      else if (declared.allowReserved) style = { allowReserved: true };
    } else if (encoding.contentType && !/[*,]/.test(encoding.contentType)) {
      style = { contentType: encoding.contentType };
      if (!isJSONType(encoding.contentType) && containsObjects(properties.get(name), schemas)) {
        warn("part's type", `"${name}" is sent as JSON, not as ${encoding.contentType}`);
      }
    }
    rule.fields.push({ location, name, style, isNested });
  }
}
