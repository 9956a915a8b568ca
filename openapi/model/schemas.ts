// Functions that traverse and inspect schemas.
import { mapValues, type Schema, type SchemaContainer } from "./document.ts";

/** The keywords that compose a schema from other schemas. */
export const COMPOSITIONS = ["allOf", "anyOf", "oneOf"] as const;

/** Returns a copy of a schema with `transform` applied to each direct child. */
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

/** Returns a copy of a schema with `transform` applied to it and its descendants, parents first. */
export function mapDeep(schema: Schema, transform: (each: Schema) => Schema): Schema {
  return mapChildren(transform(schema), (child) => mapDeep(child, transform));
}

/** Returns a copy of a container with `transform` applied to each top-level schema in it. */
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

/** Returns a schema and its descendants, parents first. It does not follow `$ref`s. */
export function listDeep(schema: Schema): Schema[] {
  const { properties = {}, patternProperties = {}, prefixItems = [], items } = schema;
  const children = [
    ...Object.values(properties),
    ...Object.values(patternProperties),
    ...COMPOSITIONS.flatMap((key) => schema[key] ?? []),
    ...prefixItems,
    items,
    schema.additionalProperties,
  ];
  return [schema, ...children.filter((child) => typeof child === "object").flatMap(listDeep)];
}

/** Returns the top-level schemas in a container. */
export function listSchemas({ schema, content = {}, headers = {} }: SchemaContainer): Schema[] {
  const nested = [...Object.values(content), ...Object.values(headers)].flatMap(listSchemas);
  return schema ? [schema, ...nested] : nested;
}

/** Returns the names of the schemas that `roots` refer to, directly or indirectly. */
export function getReferencedNames(roots: Schema[], schemas: Map<string, Schema>): Set<string> {
  const getRefs = (schema: Schema): string[] => listDeep(schema).flatMap(({ $ref }) => $ref ?? []);
  const names = new Set(roots.flatMap(getRefs));
  // Iterating over a Set also visits the values that are added meanwhile.
  for (const name of names) getRefs(schemas.get(name)!).forEach((ref) => names.add(ref));
  return names;
}

/**
 * Returns the schema and all that apply to the same value through `$ref` and `keywords`,
 * recursively. It does not descend into properties or items.
 */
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

/**
 * Returns every declaration of a property in a schema and its parts, by default through `allOf`.
 */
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

/** Whether the schema's own `type` keyword is, or includes, this type. */
export function hasType(schema: Schema, type: string): boolean {
  return [schema.type].flat().includes(type);
}

/** Whether a value may be an array or an object. A schema with no `type` allows both. */
export function mayBeNested(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  const subschemas = flattenSchema(schema, schemas);
  const isNested = (subschema: Schema): boolean =>
    hasType(subschema, "array") || hasType(subschema, "object") || !!subschema.properties ||
    !!subschema.items;
  return subschemas.some(isNested) ||
    subschemas.every((subschema) => subschema.type === undefined && !subschema.enum);
}

/** Whether a schema allows any value, as `{}` does. */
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

/** Whether a schema allows only strings, and possibly `null`. */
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

/** Whether a schema describes a file (`format: binary`). */
export function isBinary(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return flattenSchema(schema, schemas).some(({ format }) => format === "binary");
}

/** Whether a schema describes bytes, either raw or in base64. */
export function isBytes(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return flattenSchema(schema, schemas).some(({ format = "", contentEncoding }) =>
    ["binary", "byte", "base64"].includes(format) || contentEncoding === "base64"
  );
}

/** Returns the union of the schemas. With no members, it is `{}`, whose type is `unknown`. */
export function toUnion(members: Schema[]): Schema {
  const distinct = [...new Set(members)];
  return distinct.length > 1 ? { anyOf: distinct } : distinct[0] ?? {};
}

/** Whether a schema describes an object, or an array of objects. */
export function containsObjects(schema: Schema | undefined, schemas: Map<string, Schema>): boolean {
  return flattenSchema(schema, schemas)
    .flatMap((subschema) => [subschema, ...flattenSchema(subschema.items, schemas)])
    .some((subschema) => hasType(subschema, "object") || !!subschema.properties);
}
