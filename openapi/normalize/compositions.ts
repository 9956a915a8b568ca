// Spells out what openapi-typescript would leave out of a composed schema, or get wrong in one.
import type { Schema } from "../model/document.ts";
import {
  COMPOSITIONS,
  facetsOf,
  fieldsNamed,
  hasType,
  mapInner,
  mayBeNested,
} from "../model/schemas.ts";
import { isOverridden } from "./conflicts.ts";
import { type Surroundings, withTaggedMembers } from "./discriminators.ts";
import { withOtherKeysOpen } from "./pattern_properties.ts";

type Schemas = Map<string, Schema>;

const SCALARS = ["string", "number", "integer", "boolean", "null"];

/** A schema in which each of the mends below has been made, from the inside out. */
export function spelledOut(given: Schema, schemas: Schemas, outside: Surroundings): Schema {
  const composed = new Set(COMPOSITIONS.flatMap((key) => given[key] ?? []));
  const ofPart = { ...outside, around: [...outside.around, given] };
  const schema = mapInner(
    given,
    (inner) => spelledOut(inner, schemas, composed.has(inner) ? ofPart : { around: [], users: [] }),
  );
  const withKeys = withRoomForProperties(withOtherKeysOpen(schema), schemas);
  const tagged = withoutUntypedMembers(withTaggedMembers(withKeys, outside, schemas), schemas);
  return withRequiredPart(withEveryDimension(withTypesApart(tagged)), schemas);
}

/**
 * openapi-typescript joins a schema's own type and its `anyOf` in one union. A member that only adds a
 * constraint, such as `{ required: ["a"] }`, would make that union `unknown`.
 */
function withoutUntypedMembers(schema: Schema, schemas: Schemas): Schema {
  const { anyOf = [], ...rest } = schema;
  if (anyOf.length === 0) return schema;
  const ownTypes = facetsOf(rest, schemas, ["allOf"]).flatMap(({ type, properties }) =>
    type ?? (properties ? "object" : [])
  );
  const addsNoType = (member: Schema, types: string[]): boolean =>
    facetsOf(member, schemas).every((facet) =>
      [facet.type ?? []].flat().every((type) => types.includes(type)) &&
      !hasShape(facet)
    );
  const untyped = anyOf.filter((member) => addsNoType(member, ownTypes));
  if (untyped.length === 0 || addsNoType(rest, ["object"])) return schema;

  const typed = anyOf.filter((member) => !untyped.includes(member));
  const facets = untyped.flatMap((member) => facetsOf(member, schemas));
  // An object literal may only have declared properties, so declare each that a member requires.
  const undeclared = facets.flatMap(({ required = [] }) => required)
    .filter((name) => fieldsNamed(name, schema, schemas, COMPOSITIONS).length === 0);
  return {
    ...rest,
    ...typed.length > 0 && { anyOf: typed },
    ...facets.some(({ nullable }) => nullable) && { nullable: true },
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

/** Beside a list of types, openapi-typescript drops each type that a member of `oneOf` has, and then intersects the two. */
function withTypesApart(schema: Schema): Schema {
  const { type, oneOf, ...rest } = schema;
  if (!Array.isArray(type) || !oneOf) return schema;
  const isScalar = (member: Schema): boolean => SCALARS.includes(`${member.type}`);
  const isBare = (member: Schema): boolean =>
    isScalar(member) && !member.enum && !("const" in member);
  const dropsOne = oneOf.some((member) => isScalar(member) && type.includes(`${member.type}`));
  return dropsOne && !oneOf.every(isBare)
    ? { ...rest, type, allOf: [...rest.allOf ?? [], { oneOf }] }
    : schema;
}

/** openapi-typescript takes an item whose type comes out as a list for the list itself, unless it says `type: array`. */
function withEveryDimension(schema: Schema): Schema {
  const { items } = schema;
  if (!items || items.type === "array" || !mayComeOutAsList(items)) return schema;
  // A union with `never` is the same type, and is not taken for a list.
  return { ...schema, items: { oneOf: [items, { enum: [] }] } };
}

function mayComeOutAsList(schema: Schema): boolean {
  return hasType(schema, "array") || [schema.const, ...schema.enum ?? []].some(Array.isArray) ||
    COMPOSITIONS.some((key) => schema[key]?.some(mayComeOutAsList));
}

/** In TypeScript, an index signature must also admit the values of the named properties. */
function withRoomForProperties(schema: Schema, schemas: Schemas): Schema {
  const { properties = {}, patternProperties = {}, additionalProperties: others } = schema;
  const named = Object.values(properties);
  const hasSignature = typeof others === "object" ||
    (others !== true && Object.keys(patternProperties).length > 0);
  if (!hasSignature || named.length === 0) return schema;
  // Writing an inline object out again would double the code at each level.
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

/** `required` may name a property of another part. This repeats those properties in a part of their own. */
function withRequiredPart(schema: Schema, schemas: Schemas): Schema {
  if (!schema.allOf && schema.$ref === undefined) return schema;
  const { $ref, allOf = [], properties, required = [], ...rest } = schema;
  const fromElsewhere = [schema, ...allOf].flatMap(({ required = [], properties = {} }) =>
    required.filter((name) => !Object.hasOwn(properties, name))
  );
  if (required.length === 0 && fromElsewhere.length === 0) return schema;

  const repeated = fromElsewhere.flatMap((name) =>
    fieldsNamed(name, schema, schemas).filter((field) =>
      !isOverridden(field, name, schema, schemas)
    )
      .slice(0, 1).map((field) => [name, field])
  );
  const part = {
    properties: { ...Object.fromEntries(repeated), ...properties },
    required: [...required, ...fromElsewhere],
  };
  return { ...rest, allOf: [...$ref === undefined ? [] : [{ $ref }], ...allOf, part] };
}
