// A discriminator gives each member of its union a tag: a value in its mapping, or else the member's name.
// A tag is worth writing only where it narrows a member, and never where it would rule out what that lists.
import type { Schema } from "../model.ts";
import { COMPOSITIONS, facetsOf, fieldsNamed, hasType } from "../schemas.ts";

type Schemas = Map<string, Schema>;

/** A union whose members have their tags, which hold in this union only. `around` holds the schemas that it is inside. */
export function withTaggedMembers(
  { discriminator, ...schema }: Schema,
  around: Schema[],
  schemas: Schemas,
): Schema {
  const union = schema.oneOf ? "oneOf" : "anyOf";
  if (!discriminator || !schema[union]) return schema;
  const { propertyName: name, mapping = {}, defaultMapping } = discriminator;

  const tagged = (member: Schema): Schema => {
    // The default member takes any value, or none.
    if (member.$ref === undefined || member.$ref === defaultMapping) return member;
    const mapped = Object.keys(mapping).filter((value) => mapping[value] === member.$ref);
    const owners = [member, schema, ...around];
    const values = tagsFor(name, mapped.length > 0 ? mapped : [member.$ref], owners, schemas);
    if (values.length === 0) return member;

    // It is required only where the document says so.
    const isRequired = owners.some((owner) =>
      facetsOf(owner, schemas, ["allOf"]).some(({ required }) => required?.includes(name))
    );
    const tag = {
      properties: { [name]: { type: "string", enum: values } },
      required: isRequired ? [name] : [],
    };
    return { allOf: [member, tag], ...saysNull(member, schemas) && { nullable: true } };
  };
  return { ...schema, [union]: schema[union].map(tagged) };
}

/** Those of the `candidates` that a member can be narrowed to. The other owners are schemas that it must also fit. */
function tagsFor(
  name: string,
  candidates: string[],
  [member, ...owners]: Schema[],
  schemas: Schemas,
): string[] {
  const facets = facetsOf(member, schemas);
  const isUnion = (facet: Schema): boolean => !!(facet.oneOf ?? facet.anyOf);
  const tagsItsOwn = facets.some((facet) =>
    isUnion(facet) && facet.discriminator?.propertyName === name
  );
  const mayBeNoObject = facets.some((facet) =>
    facet.type !== undefined && !hasType(facet, "object") && facet.type !== "null"
  );
  if (tagsItsOwn || mayBeNoObject) return [];

  const fitting = (fields: Schema[]): string[] => {
    const limits = fields.flatMap((field) => facetsOf(field, schemas));
    return candidates.filter((value) => limits.every((limit) => admits(limit, value)));
  };
  const ofAll = fitting([member!, ...owners].flatMap((owner) => fieldsNamed(name, owner, schemas)));
  // Inside a union, a value that suits only some members would rule the others out.
  const ofEach = fitting(fieldsNamed(name, member!, schemas, COMPOSITIONS));
  return ofAll.every((value) => ofEach.includes(value)) ? ofAll : [];
}

function admits(schema: Schema, text: string): boolean {
  const values = "const" in schema ? [schema.const] : schema.enum;
  return values?.includes(text) ?? (schema.type === undefined || hasType(schema, "string"));
}

/** Whether a schema itself allows `null`, which has no tag. */
function saysNull(schema: Schema, schemas: Schemas): boolean {
  return facetsOf(schema, schemas, ["oneOf", "anyOf"]).some((facet) =>
    facet.nullable || hasType(facet, "null")
  );
}
