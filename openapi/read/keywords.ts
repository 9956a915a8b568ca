// Reads the keywords that contain no subschema, and normalizes their spellings across versions.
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

/** The keywords whose values the reader has already validated. */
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

/** If any type is unknown, such as `int` or `any`, this returns none, which allows any value. */
function normalizeTypes(declared: string[], warn: LocalWarn): string[] {
  const types = declared.map((type) => type.toLowerCase());
  const unknown = declared.find((_, index) => !TYPES.includes(types[index]!));
  if (unknown === undefined) return types;
  warn("unknown type", `"${unknown}" is not a type of JSON Schema, so it is ignored`);
  return [];
}

/** YAML's `.inf` and `.nan` have no literal type in TypeScript. */
function hasLiteralType(value: unknown): boolean {
  if (typeof value === "object" && value !== null) {
    return Object.values(value).every(hasLiteralType);
  }
  return typeof value !== "number" || isFinite(value);
}

/**
 * Resolves a conflict between `enum` and `type`. On an array, an `enum` of scalars moves to the
 * items. Otherwise the `enum` wins.
 */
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
  // With `type: object`, openapi-typescript would treat the `enum`'s values as schemas.
  if (!types.includes("object")) return schema;
  const { properties, additionalProperties, patternProperties, ...annotations } = rest;
  const hasFields = (properties ?? additionalProperties ?? patternProperties) !== undefined;
  if (hasFields && !disagrees) return { ...rest, type };
  return { ...annotations, enum: values, ...types.includes("null") && { nullable: true } };
}

function getJSONType(value: unknown): string {
  return Array.isArray(value) ? "array" : typeof value;
}
