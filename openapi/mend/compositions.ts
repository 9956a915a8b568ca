// Spells out what openapi-typescript would leave out of a composed schema, or get wrong in one.
import type { Schema } from "../model.ts";
import { facetsOf, hasType, mapInner, mayBeNested } from "../schemas.ts";

type Schemas = Map<string, Schema>;

/** A schema in which each of the mends below has been made, from the inside out. */
export function spelledOut(given: Schema, schemas: Schemas): Schema {
  const schema = mapInner(given, (inner) => spelledOut(inner, schemas));
  return withRequiredPart(
    withTaggedMembers(withRoomForProperties(schema, schemas), schemas),
    schemas,
  );
}

/** In TypeScript, an index signature must also admit the values of the named properties. */
function withRoomForProperties(schema: Schema, schemas: Schemas): Schema {
  const { properties = {}, additionalProperties: others } = schema;
  const named = Object.values(properties);
  if (typeof others !== "object" || named.length === 0) return schema;
  // Writing an inline object out again would double the code at each level.
  const hasInlineObject = named.some((field) =>
    field.$ref === undefined && mayBeNested(field, schemas)
  );
  return { ...schema, additionalProperties: hasInlineObject ? {} : { anyOf: [others, ...named] } };
}

/**
 * Gives each member of a discriminated union its values of the discriminator. That holds in this union
 * only, and where the member lists its own values, those win.
 */
function withTaggedMembers({ discriminator, ...schema }: Schema, schemas: Schemas): Schema {
  const union = schema.oneOf ? "oneOf" : "anyOf";
  if (!discriminator || !schema[union]) return schema;
  const { propertyName: name, mapping = {} } = discriminator;

  const tagged = (member: Schema): Schema => {
    if (member.$ref === undefined) return member;
    const mapped = Object.keys(mapping).filter((value) => mapping[value] === member.$ref);
    const declared = fieldsNamed(name, member, schemas).flatMap((field) =>
      facetsOf(field, schemas)
    );
    const values = (mapped.length > 0 ? mapped : [member.$ref]).filter((value) =>
      declared.every((facet) => admits(facet, value))
    );
    if (values.length === 0) return member;
    const properties = { [name]: { type: "string", enum: values } };
    return { allOf: [member, { properties, required: declared.length > 0 ? [] : [name] }] };
  };
  return { ...schema, [union]: schema[union].map(tagged) };
}

function admits(schema: Schema, text: string): boolean {
  const values = "const" in schema ? [schema.const] : schema.enum;
  return values?.includes(text) ?? (schema.type === undefined || hasType(schema, "string"));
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
    fieldsNamed(name, schema, schemas).slice(0, 1).map((field) => [name, field])
  );
  const part = {
    properties: { ...Object.fromEntries(repeated), ...properties },
    required: [...required, ...fromElsewhere],
  };
  return { ...rest, allOf: [...$ref === undefined ? [] : [{ $ref }], ...allOf, part] };
}

/** The schemas of one property, in a schema and in each that it is all of. */
function fieldsNamed(name: string, schema: Schema, schemas: Schemas): Schema[] {
  return facetsOf(schema, schemas, ["allOf"]).flatMap(({ properties = {} }) =>
    Object.hasOwn(properties, name) ? [properties[name]!] : []
  );
}
