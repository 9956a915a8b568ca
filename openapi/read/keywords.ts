// The keywords of a schema that hold no other schema, in the one spelling that the rest of the generator knows.
import type { Schema } from "../model/document.ts";
import { isFileContentType } from "../model/media_types.ts";
import type { LocalWarn } from "../model/warnings.ts";
import { readAnnotations } from "./members.ts";
import type { Node } from "./node.ts";

const COPIED_KEYWORDS = [
  "const",
  "pattern",
  "contentEncoding",
  "default",
  "example",
  "examples",
  "deprecated",
  "readOnly",
  "writeOnly",
  "nullable",
];
const TYPES = ["string", "number", "integer", "boolean", "array", "object", "null", "file"];

/** Those that must have a certain kind of value, as they were read. */
export interface ValidatedKeywords {
  readonly type: string[] | undefined;
  readonly format: string | undefined;
  readonly required: string[] | undefined;
  readonly values: unknown[] | undefined;
  readonly mediaType: string | undefined;
}

export function readKeywords(
  node: Node,
  { type, format, required, values, mediaType }: ValidatedKeywords,
  warn: LocalWarn,
): Schema {
  const schema: Schema = { ...readAnnotations(node), ...node.pick(COPIED_KEYWORDS) };
  const types = normalizeTypes(type ?? [], warn);
  if (types.length > 0) schema.type = types.length === 1 ? types[0]! : types;
  if (format !== undefined) schema.format = format;
  if (required) schema.required = required;
  if (values?.every(hasLiteralType)) schema.enum = values;
  if (!hasLiteralType(schema.const)) delete schema.const;
  if (node.at("x-nullable")?.value === true) schema.nullable = true;
  if (schema.const === null) schema.enum = [null];
  if (schema.type === undefined && (node.at("items") || node.at("prefixItems"))) {
    schema.type = "array";
  }

  const isFile = mediaType !== undefined && !node.at("contentEncoding") &&
    isFileContentType(mediaType);
  if (schema.type === "file" || isFile || schema.format === "binary") {
    schema.format = "binary";
    if (schema.type === undefined || schema.type === "file") schema.type = "string";
  }
  return schema;
}

/** With one that is not known, such as `int` or `any`, a value may be of any type. */
function normalizeTypes(declared: string[], warn: LocalWarn): string[] {
  const types = declared.map((type) => type.toLowerCase());
  const unknown = declared.find((_, index) => !TYPES.includes(types[index]!));
  if (unknown === undefined) return types;
  warn("unknown type", `"${unknown}" is not a type of JSON Schema, so it is ignored`);
  return [];
}

/** YAML's `.inf` and `.nan` have no literal type. */
function hasLiteralType(value: unknown): boolean {
  if (typeof value === "object" && value !== null) {
    return Object.values(value).every(hasLiteralType);
  }
  return typeof value !== "number" || isFinite(value);
}

/** The schema, in which an `enum` that disagrees with `type` has been given its likeliest meaning. */
export function reconcileEnumWithType(schema: Schema, warn: LocalWarn): Schema {
  const { type, enum: values, ...rest } = schema;
  if (type === undefined || !values?.length) return schema;
  const types = [type].flat().map((each) => each === "integer" ? "number" : each);
  const nonNull = values.filter((value) => value !== null);
  const disagrees = nonNull.length > 0 &&
    !nonNull.some((value) => types.includes(getJSONType(value)));
  if (disagrees && types.includes("array")) {
    warn("enum of a list", "its enum has no list, so it is taken as that of the items");
    return { ...rest, type, items: { ...schema.items, enum: nonNull } };
  }
  if (disagrees) {
    warn("enum of another type", `its enum has no ${types.join(" or ")}, so the type is ignored`);
  }
  // openapi-typescript would take the values of an object's enum for schemas.
  if (!types.includes("object")) return schema;
  const { properties, additionalProperties, patternProperties, ...annotations } = rest;
  const hasFields = (properties ?? additionalProperties ?? patternProperties) !== undefined;
  if (hasFields && !disagrees) return { ...rest, type };
  return { ...annotations, enum: values, ...types.includes("null") && { nullable: true } };
}

function getJSONType(value: unknown): string {
  return Array.isArray(value) ? "array" : typeof value;
}
