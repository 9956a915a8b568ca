// Walks over schemas.
import { type Carrier, mapValues, type Schema } from "./document.ts";

/** The keywords that make a schema of others. */
export const COMPOSITIONS = ["allOf", "anyOf", "oneOf"] as const;

/** A copy of a schema, with `change` applied to each schema directly inside it. */
export function mapInner(schema: Schema, change: (inner: Schema) => Schema): Schema {
  const copy = { ...schema };
  for (const key of ["properties", "patternProperties"] as const) {
    if (schema[key]) copy[key] = mapValues(schema[key], change);
  }
  for (const key of [...COMPOSITIONS, "prefixItems"] as const) {
    if (schema[key]) copy[key] = schema[key].map(change);
  }
  if (schema.items) copy.items = change(schema.items);
  if (typeof schema.additionalProperties === "object") {
    copy.additionalProperties = change(schema.additionalProperties);
  }
  return copy;
}

/** A copy of a schema, with `change` applied to it and to each schema inside it, from the outside in. */
export function mapDeep(schema: Schema, change: (each: Schema) => Schema): Schema {
  return mapInner(change(schema), (inner) => mapDeep(inner, change));
}

/** A copy of a body, a response or a parameter, with `change` applied to each of its own schemas. */
export function mapSchemas<T extends Carrier>(carrier: T, change: (schema: Schema) => Schema): T {
  const { schema, content, headers } = carrier;
  return {
    ...carrier,
    ...schema && { schema: change(schema) },
    ...content && { content: mapValues(content, (media) => mapSchemas(media, change)) },
    ...headers && { headers: mapValues(headers, (header) => mapSchemas(header, change)) },
  };
}

/** The schema, and each that it refers to or is composed of: all that describe the value itself. */
export function facetsOf(
  schema: Schema | undefined,
  schemas: Map<string, Schema>,
  through: readonly (typeof COMPOSITIONS)[number][] = COMPOSITIONS,
): Schema[] {
  const found = new Set(schema ? [schema] : []);
  for (const facet of found) {
    if (facet.$ref !== undefined) found.add(schemas.get(facet.$ref)!);
    for (const key of through) facet[key]?.forEach((part) => found.add(part));
  }
  return [...found];
}

/** The schemas of one property, in a schema and in those that it is composed of: by default, those that it is all of. */
export function fieldsNamed(
  name: string,
  schema: Schema,
  schemas: Map<string, Schema>,
  through: readonly (typeof COMPOSITIONS)[number][] = ["allOf"],
): Schema[] {
  return facetsOf(schema, schemas, through).flatMap(({ properties = {} }) =>
    Object.hasOwn(properties, name) ? [properties[name]!] : []
  );
}

/** Whether a schema's own `type` is, or lists, this one. */
export function hasType(schema: Schema, type: string): boolean {
  return [schema.type].flat().includes(type);
}

/** Whether a value of this schema may be a list or an object. One with no type may be anything. */
export function mayBeNested(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const facets = facetsOf(schema, schemas);
  const isNested = (facet: Schema): boolean =>
    hasType(facet, "array") || hasType(facet, "object") || !!facet.properties || !!facet.items;
  return facets.some(isNested) || facets.every((facet) => facet.type === undefined && !facet.enum);
}

/** Whether a schema says nothing of its value. */
export function isOpen(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const limits = [
    "type",
    "enum",
    "const",
    "properties",
    "additionalProperties",
    "patternProperties",
  ];
  return facetsOf(schema, schemas).every((facet) => limits.every((key) => !(key in facet)));
}

/** Whether each value of a schema is a string, or `null`. */
export function isText(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const saysText = ({ type, enum: values, ...rest }: Schema): boolean => {
    const listed = "const" in rest ? [rest.const] : values;
    if (listed) return listed.every((value) => typeof value === "string" || value === null);
    return type !== undefined &&
      [type].flat().every((each) => each === "string" || each === "null");
  };
  return facetsOf(schema, schemas, ["allOf"]).some((facet) =>
    saysText(facet) ||
    [facet.oneOf, facet.anyOf].some((members) =>
      members?.length && members.every((member) => isText(member, schemas))
    )
  );
}

/** Whether a schema describes a file's bytes. */
export function isBinary(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return facetsOf(schema, schemas).some(({ format }) => format === "binary");
}

/** Whether a schema describes bytes, either raw or in base64. */
export function isBytes(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return facetsOf(schema, schemas).some(({ format = "", contentEncoding }) =>
    ["binary", "byte", "base64"].includes(format) || contentEncoding === "base64"
  );
}

/** The schema of a value that fits any of these. With none, it is `unknown`. */
export function toUnion(members: Schema[]): Schema {
  const distinct = [...new Set(members)];
  return distinct.length > 1 ? { anyOf: distinct } : distinct[0] ?? {};
}

/** Whether a value of this schema, or an item of it, is declared an object. */
export function holdsObjects(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return facetsOf(schema, schemas)
    .flatMap((facet) => [facet, ...facetsOf(facet.items, schemas)])
    .some((facet) => hasType(facet, "object") || !!facet.properties);
}
