// The part of JSON Schema 2020-12 that schema libraries write, and the ways to walk it.

/** A JSON Schema. Keywords that are not listed here are passed through. */
export interface JSONSchema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  const?: unknown;
  enum?: unknown[];
  properties?: Record<string, JSONSchema>;
  required?: string[];
  additionalProperties?: JSONSchema | boolean;
  items?: JSONSchema | boolean;
  prefixItems?: JSONSchema[];
  anyOf?: JSONSchema[];
  oneOf?: JSONSchema[];
  allOf?: JSONSchema[];
  description?: string;
  [keyword: string]: unknown;
}

/** A schema with its definitions. Each `$ref` in them is a key of `defs`. */
export interface SchemaBundle {
  readonly root: JSONSchema;
  readonly defs: ReadonlyMap<string, JSONSchema>;
}

const SINGLE = [
  "items",
  "additionalProperties",
  "propertyNames",
  "contains",
  "not",
  "if",
  "then",
  "else",
];
const LISTS = ["anyOf", "oneOf", "allOf", "prefixItems"];
const RECORDS = ["properties", "patternProperties"];

/** Returns a copy of a schema in which `map` has replaced each direct subschema. */
export function mapSubschemas(
  schema: JSONSchema,
  map: (child: JSONSchema) => JSONSchema,
): JSONSchema {
  // A subschema may also be `true` or `false`.
  const mapObject = (child: unknown): unknown =>
    typeof child === "object" ? map(child as JSONSchema) : child;
  return mapValues(schema, (value, keyword) => {
    if (SINGLE.includes(keyword)) return mapObject(value);
    if (LISTS.includes(keyword)) return (value as unknown[]).map(mapObject);
    return RECORDS.includes(keyword)
      ? mapValues(value as Record<string, unknown>, mapObject)
      : value;
  });
}

/** Returns an object with the same keys, and with the values that `map` returns. */
export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  map: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

/** Returns the alternatives that a schema allows, each with no reference or union, and at most one `type`. */
export function listVariants(
  schema: JSONSchema,
  defs: SchemaBundle["defs"],
  seen: string[] = [],
): JSONSchema[] {
  const { $ref, anyOf, oneOf, allOf, ...own } = schema;
  if ($ref !== undefined) {
    return seen.includes($ref) ? [] : listVariants(defs.get($ref) ?? {}, defs, [...seen, $ref]);
  }
  const list = (member: JSONSchema): JSONSchema[] => listVariants(member, defs, seen);
  const members = anyOf ?? oneOf;
  if (members) return members.flatMap(list);
  if (allOf) {
    const combine = (left: JSONSchema[], right: JSONSchema[]): JSONSchema[] =>
      left.flatMap((one) => right.map((other) => intersect(one, other)));
    return allOf.map(list).reduce(combine, list(own));
  }
  const literals = "const" in own ? [own.const] : own.enum;
  const types = own.type ?? literals?.map((value) => value === null ? "null" : typeof value);
  return types ? [...new Set([types].flat())].map((type) => ({ ...own, type })) : [own];
}

function intersect(one: JSONSchema, other: JSONSchema): JSONSchema {
  if (!one.properties || !other.properties) return { ...one, ...other };
  const required = [...one.required ?? [], ...other.required ?? []];
  return { ...one, ...other, properties: { ...one.properties, ...other.properties }, required };
}

/** Whether a variant is an uploaded or downloaded file. */
export function isFileSchema({ type, format }: JSONSchema): boolean {
  return type === "string" && format === "binary";
}

/** Whether `test` holds for a schema or for anything inside it, following references. */
export function someSubschema(
  { root, defs }: SchemaBundle,
  test: (schema: JSONSchema) => boolean,
): boolean {
  // Iterating over a Set also visits what is added meanwhile, and each schema only once.
  const schemas = new Set([root]);
  for (const schema of schemas) {
    if (test(schema)) return true;
    if (schema.$ref !== undefined) schemas.add(defs.get(schema.$ref) ?? {});
    mapSubschemas(schema, (child) => {
      schemas.add(child);
      return child;
    });
  }
  return false;
}
