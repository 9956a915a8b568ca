// Rewrites the composed schemas that openapi-typescript would type incompletely or incorrectly.
import type { Schema } from "../model/document.ts";
import {
  COMPOSITIONS,
  flattenSchema,
  getPropertySchemas,
  hasType,
  mapChildren,
  mayBeNested,
} from "../model/schemas.ts";
import { isOverridden } from "./conflicts.ts";
import { applyDiscriminator, type CompositionContext } from "./discriminators.ts";
import { allowUnmatchedKeys } from "./pattern_properties.ts";

type Schemas = Map<string, Schema>;

const SCALARS = ["string", "number", "integer", "boolean", "null"];

/** Applies every rewrite in this file to a schema and its descendants, children first. */
export function normalizeCompositions(
  original: Schema,
  schemas: Schemas,
  context: CompositionContext,
): Schema {
  const composed = new Set(COMPOSITIONS.flatMap((key) => original[key] ?? []));
  const partContext = { ...context, ancestors: [...context.ancestors, original] };
  const schema = mapChildren(
    original,
    (child) =>
      normalizeCompositions(
        child,
        schemas,
        composed.has(child) ? partContext : { ancestors: [], dependents: [] },
      ),
  );
  const widened = widenIndexSignature(allowUnmatchedKeys(schema), schemas);
  const tagged = dropConstraintOnlyMembers(applyDiscriminator(widened, context, schemas), schemas);
  return applyRequiredAcrossParts(preserveNestedArrays(separateTypesFromOneOf(tagged)), schemas);
}

/**
 * openapi-typescript joins a schema's own type and its `anyOf` in one union. A member that only adds a
 * constraint, such as `{ required: ["a"] }`, would make that union `unknown`.
 */
function dropConstraintOnlyMembers(schema: Schema, schemas: Schemas): Schema {
  const { anyOf = [], ...rest } = schema;
  if (anyOf.length === 0) return schema;
  const ownTypes = flattenSchema(rest, schemas, ["allOf"]).flatMap(({ type, properties }) =>
    type ?? (properties ? "object" : [])
  );
  const addsNoType = (member: Schema, types: string[]): boolean =>
    flattenSchema(member, schemas).every((subschema) =>
      [subschema.type ?? []].flat().every((type) => types.includes(type)) &&
      !hasShape(subschema)
    );
  const untyped = anyOf.filter((member) => addsNoType(member, ownTypes));
  if (untyped.length === 0 || addsNoType(rest, ["object"])) return schema;

  const typed = anyOf.filter((member) => !untyped.includes(member));
  const subschemas = untyped.flatMap((member) => flattenSchema(member, schemas));
  // An object literal may only have declared properties, so declare each that a member requires.
  const undeclared = subschemas.flatMap(({ required = [] }) => required)
    .filter((name) => getPropertySchemas(name, schema, schemas, COMPOSITIONS).length === 0);
  return {
    ...rest,
    ...typed.length > 0 && { anyOf: typed },
    ...subschemas.some(({ nullable }) => nullable) && { nullable: true },
    ...undeclared.length > 0 && !rest.additionalProperties && !rest.patternProperties &&
      {
        properties: {
          ...Object.fromEntries(undeclared.map((name) => [name, {}])),
          ...rest.properties,
        },
      },
  };
}

/** Whether a keyword other than `type` affects the schema's TypeScript type. */
function hasShape(schema: Schema): boolean {
  const keywords = ["enum", "const", "patternProperties", "items", "prefixItems", "alias"];
  return keywords.some((key) => key in schema) || schema.format === "binary" ||
    Object.keys(schema.properties ?? {}).length > 0 || !!schema.additionalProperties;
}

/**
 * If `type` is an array, openapi-typescript drops each type that a `oneOf` member also has, and
 * intersects the rest with the `oneOf`. Moving the `oneOf` into an `allOf` avoids that.
 */
function separateTypesFromOneOf(schema: Schema): Schema {
  const { type, oneOf, ...rest } = schema;
  if (!Array.isArray(type) || !oneOf) return schema;
  const isScalar = (member: Schema): boolean => SCALARS.includes(`${member.type}`);
  const isPlainScalar = (member: Schema): boolean =>
    isScalar(member) && !member.enum && !("const" in member);
  const dropsType = oneOf.some((member) => isScalar(member) && type.includes(`${member.type}`));
  return dropsType && !oneOf.every(isPlainScalar)
    ? { ...rest, type, allOf: [...rest.allOf ?? [], { oneOf }] }
    : schema;
}

/**
 * If an item's type is an array, openapi-typescript drops the outer dimension, unless the item has
 * `type: array`.
 */
function preserveNestedArrays(schema: Schema): Schema {
  const { items } = schema;
  if (!items || items.type === "array" || !mayEmitArray(items)) return schema;
  // A union with `never` is the same type, but openapi-typescript does not see it as an array.
  return { ...schema, items: { oneOf: [items, { enum: [] }] } };
}

function mayEmitArray(schema: Schema): boolean {
  return hasType(schema, "array") || [schema.const, ...schema.enum ?? []].some(Array.isArray) ||
    COMPOSITIONS.some((key) => schema[key]?.some(mayEmitArray));
}

/** In TypeScript, an index signature must also allow the types of the named properties. */
function widenIndexSignature(schema: Schema, schemas: Schemas): Schema {
  const { properties = {}, patternProperties = {}, additionalProperties: others } = schema;
  const named = Object.values(properties);
  const hasSignature = typeof others === "object" ||
    (others !== true && Object.keys(patternProperties).length > 0);
  if (!hasSignature || named.length === 0) return schema;
  // Repeating an inline object would double the output at each level of nesting, so use `unknown`.
  const hasInlineObject = named.some((field) =>
    field.$ref === undefined && mayBeNested(field, schemas)
  );
  return {
    ...schema,
    additionalProperties: hasInlineObject
      ? {}
      : { anyOf: others ? [others as Schema, ...named] : named },
  };
}

/**
 * `required` may name a property of another `allOf` part. This adds a part that redeclares those
 * properties as required.
 */
function applyRequiredAcrossParts(schema: Schema, schemas: Schemas): Schema {
  if (!schema.allOf && schema.$ref === undefined) return schema;
  const { $ref, allOf = [], properties, required = [], ...rest } = schema;
  const inherited = [schema, ...allOf].flatMap(({ required = [], properties = {} }) =>
    required.filter((name) => !Object.hasOwn(properties, name))
  );
  if (required.length === 0 && inherited.length === 0) return schema;

  const repeated = inherited.flatMap((name) =>
    getPropertySchemas(name, schema, schemas).filter((field) =>
      !isOverridden(field, name, schema, schemas)
    )
      .slice(0, 1).map((field) => [name, field])
  );
  const part = {
    properties: { ...Object.fromEntries(repeated), ...properties },
    required: [...required, ...inherited],
  };
  return { ...rest, allOf: [...$ref === undefined ? [] : [{ $ref }], ...allOf, part] };
}
