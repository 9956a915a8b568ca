// The keywords of a schema that hold no other schema, in the one spelling that the rest of the generator knows.
import type { Schema } from "../model/document.ts";
import { isFileContentType } from "../model/media_types.ts";
import type { WarnHere } from "../model/warnings.ts";
import { notesOf } from "./members.ts";
import type { Node } from "./node.ts";

const KEPT = [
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
export interface Checked {
  readonly type: string[] | undefined;
  readonly format: string | undefined;
  readonly required: string[] | undefined;
  readonly values: unknown[] | undefined;
  readonly mediaType: string | undefined;
}

export function keywordsOf(
  node: Node,
  { type, format, required, values, mediaType }: Checked,
  warn: WarnHere,
): Schema {
  const schema: Schema = { ...notesOf(node), ...node.pick(KEPT) };
  const types = knownTypes(type ?? [], warn);
  if (types.length > 0) schema.type = types.length === 1 ? types[0]! : types;
  if (format !== undefined) schema.format = format;
  if (required) schema.required = required;
  if (values?.every(hasLiteral)) schema.enum = values;
  if (!hasLiteral(schema.const)) delete schema.const;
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
function knownTypes(given: string[], warn: WarnHere): string[] {
  const types = given.map((type) => type.toLowerCase());
  const unknown = given.find((_, index) => !TYPES.includes(types[index]!));
  if (unknown === undefined) return types;
  warn("unknown type", `"${unknown}" is not a type of JSON Schema, so it is ignored`);
  return [];
}

/** YAML's `.inf` and `.nan` have no literal type. */
function hasLiteral(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).every(hasLiteral);
  return typeof value !== "number" || isFinite(value);
}

/** The schema, in which an `enum` that disagrees with `type` has been given its likeliest meaning. */
export function withEnumSettled(schema: Schema, warn: WarnHere): Schema {
  const { type, enum: values, ...rest } = schema;
  if (type === undefined || !values?.length) return schema;
  const types = [type].flat().map((each) => each === "integer" ? "number" : each);
  const given = values.filter((value) => value !== null);
  const disagrees = given.length > 0 && !given.some((value) => types.includes(typeOf(value)));
  if (disagrees && types.includes("array")) {
    warn("enum of a list", "its enum has no list, so it is taken as that of the items");
    return { ...rest, type, items: { ...schema.items, enum: given } };
  }
  if (disagrees) {
    warn("enum of another type", `its enum has no ${types.join(" or ")}, so the type is ignored`);
  }
  // openapi-typescript would take the values of an object's enum for schemas.
  if (!types.includes("object")) return schema;
  const { properties, additionalProperties, patternProperties, ...notes } = rest;
  const hasFields = (properties ?? additionalProperties ?? patternProperties) !== undefined;
  if (hasFields && !disagrees) return { ...rest, type };
  return { ...notes, enum: values, ...types.includes("null") && { nullable: true } };
}

function typeOf(value: unknown): string {
  return Array.isArray(value) ? "array" : typeof value;
}
