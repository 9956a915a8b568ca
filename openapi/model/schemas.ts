// Walks over schemas.
import { mapValues, type Schema, type SchemaContainer } from "./document.ts";

/** The keywords that make a schema of others. */
export const COMPOSITIONS = ["allOf", "anyOf", "oneOf"] as const;

/** A copy of a schema, with `change` applied to each schema directly inside it. */
export function mapChildren(schema: Schema, transform: (child: Schema) => Schema): Schema {
  const copy = { ...schema };
  for (const key of ["properties", "patternProperties"] as const) {
    if (schema[key]) copy[key] = mapValues(schema[key], transform);
  }
  for (const key of [...COMPOSITIONS, "prefixItems"] as const) {
    if (schema[key]) copy[key] = schema[key].map(transform);
  }
  if (schema.items) copy.items = transform(schema.items);
  if (typeof schema.additionalProperties === "object") {
    copy.additionalProperties = transform(schema.additionalProperties);
  }
  return copy;
}

/** A copy of a schema, with `change` applied to it and to each schema inside it, from the outside in. */
export function mapDeep(schema: Schema, transform: (each: Schema) => Schema): Schema {
  return mapChildren(transform(schema), (child) => mapDeep(child, transform));
}

/** A copy of a body, a response or a parameter, with `change` applied to each of its own schemas. */
export function mapSchemas<T extends SchemaContainer>(
  container: T,
  transform: (schema: Schema) => Schema,
): T {
  const { schema, content, headers } = container;
  return {
    ...container,
    ...schema && { schema: transform(schema) },
    ...content && { content: mapValues(content, (media) => mapSchemas(media, transform)) },
    ...headers && { headers: mapValues(headers, (header) => mapSchemas(header, transform)) },
  };
}

/** The schema, and each that it refers to or is composed of: all that describe the value itself. */
export function flattenSchema(
  schema: Schema | undefined,
  schemas: Map<string, Schema>,
  keywords: readonly (typeof COMPOSITIONS)[number][] = COMPOSITIONS,
): Schema[] {
  const found = new Set(schema ? [schema] : []);
  for (const subschema of found) {
    if (subschema.$ref !== undefined) found.add(schemas.get(subschema.$ref)!);
    for (const key of keywords) subschema[key]?.forEach((part) => found.add(part));
  }
  return [...found];
}

/** The schemas of one property, in a schema and in those that it is composed of: by default, those that it is all of. */
export function getPropertySchemas(
  name: string,
  schema: Schema,
  schemas: Map<string, Schema>,
  keywords: readonly (typeof COMPOSITIONS)[number][] = ["allOf"],
): Schema[] {
  return flattenSchema(schema, schemas, keywords).flatMap(({ properties = {} }) =>
    Object.hasOwn(properties, name) ? [properties[name]!] : []
  );
}

/** Whether a schema's own `type` is, or lists, this one. */
export function hasType(schema: Schema, type: string): boolean {
  return [schema.type].flat().includes(type);
}

/** Whether a value of this schema may be a list or an object. One with no type may be anything. */
export function mayBeNested(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const subschemas = flattenSchema(schema, schemas);
  const isNested = (subschema: Schema): boolean =>
    hasType(subschema, "array") || hasType(subschema, "object") || !!subschema.properties ||
    !!subschema.items;
  return subschemas.some(isNested) ||
    subschemas.every((subschema) => subschema.type === undefined && !subschema.enum);
}

/** Whether a schema says nothing of its value. */
export function isUnconstrained(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const constraints = [
    "type",
    "enum",
    "const",
    "properties",
    "additionalProperties",
    "patternProperties",
  ];
  return flattenSchema(schema, schemas).every((subschema) =>
    constraints.every((key) => !(key in subschema))
  );
}

/** Whether each value of a schema is a string, or `null`. */
export function isStringSchema(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const allowsOnlyStrings = ({ type, enum: values, ...rest }: Schema): boolean => {
    const listed = "const" in rest ? [rest.const] : values;
    if (listed) return listed.every((value) => typeof value === "string" || value === null);
    return type !== undefined &&
      [type].flat().every((each) => each === "string" || each === "null");
  };
  return flattenSchema(schema, schemas, ["allOf"]).some((subschema) =>
    allowsOnlyStrings(subschema) ||
    [subschema.oneOf, subschema.anyOf].some((members) =>
      members?.length && members.every((member) => isStringSchema(member, schemas))
    )
  );
}

/** Whether a schema describes a file's bytes. */
export function isBinary(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return flattenSchema(schema, schemas).some(({ format }) => format === "binary");
}

/** Whether a schema describes bytes, either raw or in base64. */
export function isBytes(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return flattenSchema(schema, schemas).some(({ format = "", contentEncoding }) =>
    ["binary", "byte", "base64"].includes(format) || contentEncoding === "base64"
  );
}

/** The schema of a value that fits any of these. With none, it is `unknown`. */
export function toUnion(members: Schema[]): Schema {
  const distinct = [...new Set(members)];
  return distinct.length > 1 ? { anyOf: distinct } : distinct[0] ?? {};
}

/** Whether a value of this schema, or an item of it, is declared an object. */
export function containsObjects(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return flattenSchema(schema, schemas)
    .flatMap((subschema) => [subschema, ...flattenSchema(subschema.items, schemas)])
    .some((subschema) => hasType(subschema, "object") || !!subschema.properties);
}
