// An `allOf` whose parts disagree, such as `success: true` and `success: false`, is `never` in
// TypeScript. Authors write it to override a base schema, so the later part wins.
import {
  type Document,
  formatOperation,
  mapValues,
  type Schema,
  type SchemaContainer,
} from "../model/document.ts";
import { flattenSchema, mapChildren, mapSchemas } from "../model/schemas.ts";
import { createLocalWarn, type LocalWarn, type Warn } from "../model/warnings.ts";

type Schemas = Map<string, Schema>;

/** The property names that lead to a value. It is empty for the value itself. */
type Path = string[];

/** One literal value, or every value of `type` if there is no `literal`. */
interface ValueSet {
  readonly type: string;
  readonly literal?: unknown;
}

/**
 * How deep the properties of two parts are compared. Schemas may be recursive, so there is a limit.
 */
const MAX_DEPTH = 3;

/** Returns the document with `overridden` set on each `allOf` part that a later part overrides. */
export function markOverriddenParts(document: Document, warn: Warn): Document {
  const { operations, schemas, components } = document;
  const markAt = (place: string) => (schema: Schema): Schema =>
    markDeep(schema, schemas, createLocalWarn(place, warn));
  return {
    schemas: new Map(
      Array.from(schemas, ([name, schema]) => [name, markAt(`the schema "${name}"`)(schema)]),
    ),
    operations: operations.map((operation) => {
      const { parameters, requestBody, requestBodies, responses } = operation;
      const mark = markAt(formatOperation(operation));
      const markContainer = <T extends SchemaContainer>(container: T): T =>
        mapSchemas(container, mark);
      return {
        ...operation,
        parameters: parameters.map(markContainer),
        requestBody: requestBody && markContainer(requestBody),
        requestBodies: requestBodies && mapValues(requestBodies, mark),
        responses: mapValues(responses, markContainer),
      };
    }),
    components: mapValues(
      components,
      (byName, section) =>
        mapValues(
          byName,
          (container, name) => mapSchemas(container, markAt(`components/${section}/${name}`)),
        ),
    ),
  };
}

/**
 * Whether a later part of `owner` overrides `field`, which is one of the schemas of its property
 * `name`.
 */
export function isOverridden(
  field: Schema,
  name: string,
  owner: Schema,
  schemas: Schemas,
): boolean {
  return findConflictingPaths(field, mergeProperty(owner, name, schemas) ?? {}, schemas).length > 0;
}

function markDeep(original: Schema, schemas: Schemas, warn: LocalWarn): Schema {
  const schema = mapChildren(original, (child) => markDeep(child, schemas, warn));
  const { $ref, allOf = [], ...rest } = schema;
  const parts = $ref === undefined ? allOf : [{ $ref }, ...allOf];
  // The schema's own properties extend its parts, so they come last.
  const own = rest.properties ? [{ properties: rest.properties }] : [];
  if (parts.length + own.length < 2) return schema;

  const marked = parts.map((part, index) => {
    const overridden = findConflictingPaths(
      part,
      { allOf: [...parts.slice(index + 1), ...own] },
      schemas,
    );
    for (const path of overridden) {
      const subject = path.length > 0 ? `"${path.join(".")}"` : "its value";
      warn(
        "conflict in allOf",
        `the parts of an allOf disagree on ${subject}, so the later part wins`,
      );
    }
    return overridden.length > 0 ? { ...part, overridden } : part;
  });
  return marked.some((part, index) => part !== parts[index]) ? { ...rest, allOf: marked } : schema;
}

/** Returns the paths at which no value satisfies both schemas. */
function findConflictingPaths(earlier: Schema, later: Schema, schemas: Schemas, depth = 0): Path[] {
  if (earlier === later || (earlier.$ref !== undefined && earlier.$ref === later.$ref)) return [];
  if (isDisjoint(getValues(earlier, schemas), getValues(later, schemas))) return [[]];
  if (depth === MAX_DEPTH) return [];
  const names = flattenSchema(later, schemas).flatMap(({ properties = {} }) =>
    Object.keys(properties)
  );
  return [...new Set(names)].flatMap((name) => {
    const first = mergeProperty(earlier, name, schemas);
    const second = first && mergeProperty(later, name, schemas);
    return second
      ? findConflictingPaths(first, second, schemas, depth + 1).map((path) => [name, ...path])
      : [];
  });
}

/** Combines every declaration of one property in a schema, in the order of its parts. */
function mergeProperty(schema: Schema, name: string, schemas: Schemas): Schema | undefined {
  const { properties = {} } = schema;
  const found = getParts(schema, schemas).flatMap<Schema>((part) =>
    mergeProperty(part, name, schemas) ?? []
  );
  if (Object.hasOwn(properties, name)) found.push(properties[name]!);
  for (const members of getUnions(schema)) {
    const fields = members.filter(({ type }) => type !== "null").map((member) =>
      mergeProperty(member, name, schemas)
    );
    // A member that lacks the property allows any value of it.
    if (fields.length > 0 && fields.every((field) => field !== undefined)) {
      found.push({ anyOf: fields });
    }
  }
  return found.length > 1 ? { allOf: found } : found[0];
}

/**
 * Returns the values that a schema allows after its own conflicts are resolved, or `undefined` if
 * it allows any.
 */
function getValues(schema: Schema, schemas: Schemas): ValueSet[] | undefined {
  const unionValues = getUnions(schema).map((members) => {
    const each = members.map((member) => getValues(member, schemas));
    return each.every((values) => values !== undefined) ? each.flat() : undefined;
  });
  const constraints = [
    ...getParts(schema, schemas).map((part) => getValues(part, schemas)),
    ...unionValues,
    getOwnValues(schema),
  ].filter((values) => values !== undefined);
  if (constraints.length === 0) return undefined;
  const values = constraints.reduceRight((later, earlier) =>
    isDisjoint(earlier, later) ? later : intersect(earlier, later)
  );
  return schema.nullable || [schema.type].flat().includes("null")
    ? [...values, { type: "null" }]
    : values;
}

function getOwnValues(schema: Schema): ValueSet[] | undefined {
  const literals = "const" in schema ? [schema.const] : schema.enum;
  if (literals) {
    return literals.map((literal) =>
      literal === null ? { type: "null" } : { type: typeof literal, literal }
    );
  }
  if (schema.type === undefined) {
    const isObject = schema.properties || schema.additionalProperties || schema.patternProperties;
    return isObject ? [{ type: "object" }] : undefined;
  }
  return [schema.type].flat().map((type) => ({
    type: type === "integer" ? "number" : type === "array" ? "object" : type,
  }));
}

function getParts({ $ref, allOf = [] }: Schema, schemas: Schemas): Schema[] {
  return $ref === undefined ? allOf : [schemas.get($ref)!, ...allOf];
}

function getUnions({ oneOf = [], anyOf = [] }: Schema): Schema[][] {
  return [oneOf, anyOf].filter((members) => members.length > 0);
}

/**
 * A schema that allows no value, such as `false`, forbids a property on purpose, so it is not a
 * conflict.
 */
function isDisjoint(one: ValueSet[] | undefined, other: ValueSet[] | undefined): boolean {
  return !!one?.length && !!other?.length && intersect(one, other).length === 0;
}

function intersect(one: ValueSet[], other: ValueSet[]): ValueSet[] {
  const common = one.flatMap((first) =>
    other.filter((second) => isOverlapping(first, second)).map((second) =>
      "literal" in first ? first : second
    )
  );
  return [...new Set(common)];
}

/** Follows TypeScript, where an object type intersects with every type except `null`. */
function isOverlapping(one: ValueSet, other: ValueSet): boolean {
  if (one.type === "null" || other.type === "null") return one.type === other.type;
  if (one.type === "object" || other.type === "object") return true;
  return one.type === other.type &&
    (!("literal" in one) || !("literal" in other) || one.literal === other.literal);
}
