// A discriminator gives each member of its union a tag: a value in its mapping, or else the member's name.
// A tag is worth writing only where it narrows a member, and never where it would rule out what that lists.
import type { Schema } from "../model/document.ts";
import { COMPOSITIONS, facetsOf, fieldsNamed, hasType, isOpen } from "../model/schemas.ts";

type Schemas = Map<string, Schema>;

/** What bears on a schema from outside. */
export interface Surroundings {
  /** The schemas that it is a part or a member of. */
  readonly around: Schema[];
  /** Those that are composed of it by name, anywhere in the document. */
  readonly users: Schema[];
}

/** One discriminated union. */
interface Union {
  /** The discriminator's property. */
  readonly name: string;
  readonly mapping: Record<string, string>;
  readonly defaultMapping?: string;
  readonly hasGaps?: boolean;
  readonly members: Schema[];
  /** The union's own schema, and those around it. Each member must fit them too. */
  readonly owners: Schema[];
  readonly users: Schema[];
  readonly schemas: Schemas;
}

/** A union whose members have their tags, which hold in this union only. */
export function withTaggedMembers(
  { discriminator, ...schema }: Schema,
  { around, users }: Surroundings,
  schemas: Schemas,
): Schema {
  const key = schema.oneOf ? "oneOf" : "anyOf";
  const members = schema[key];
  if (!discriminator || !members) return schema;
  const { propertyName: name, mapping = {} } = discriminator;
  const union = {
    ...discriminator,
    name,
    mapping,
    members,
    owners: [schema, ...around],
    users,
    schemas,
  };
  const isAlwaysRequired = isInMappingAlone(union);

  const tagged = (member: Schema): Schema => {
    const values = takesATag(member, union) ? tagsOf(member, union) : [];
    if (values.length === 0) return member;
    const required = isAlwaysRequired || isRequiredOf(member, union) ? [name] : [];
    const tag = { properties: { [name]: { type: "string", enum: values } }, required };
    return { allOf: [member, tag], ...saysNull(member, schemas) && { nullable: true } };
  };
  return { ...schema, [key]: members.map(tagged) };
}

/** The values that a member can be narrowed to, if any. */
function tagsOf(member: Schema, union: Union): string[] {
  const owners = [member, ...union.owners];
  const mapped = mappedTo(member, union);
  // A user that narrows the union to some of its members is a reason to doubt a name, but not a mapping.
  const values = goesByName(member, union)
    ? admittedBy(limitsIn([...owners, ...union.users], union), [member.$ref!, ...mapped])
    : admittedBy(limitsIn(owners, union), mapped);
  // Inside a union, a value that suits only some alternatives would rule the others out.
  const suitEach = admittedBy(limitsIn([member], union, COMPOSITIONS), values);
  return suitEach.length === values.length ? values : [];
}

/** Whether nothing speaks against a member's name as its tag. */
function goesByName(member: Schema, union: Union): boolean {
  const isMapped = Object.values(union.mapping).some((target) =>
    isAliasOf(member, target, union.schemas)
  );
  const hasPattern = limitsIn([member, ...union.owners, ...union.users], union).some((limit) =>
    "pattern" in limit
  );
  return !isMapped && !hasPattern && !union.hasGaps && alternativesOf(member, union).length === 0;
}

/** Some servers leave the property to the mapping, which is then all that the document says of it. */
function isInMappingAlone(union: Union): boolean {
  return union.members.every((member) =>
    mappedTo(member, union).length > 0 &&
    fieldsNamed(union.name, member, union.schemas, COMPOSITIONS).length === 0
  );
}

function isRequiredOf(member: Schema, { name, owners, schemas }: Union): boolean {
  return [member, ...owners].flatMap((owner) => facetsOf(owner, schemas, ["allOf"])).some((
    { required },
  ) => required?.includes(name));
}

/**
 * Not one that is written in place, the default member, one that may be no object, or a union that gives
 * its own members tags of that name.
 */
function takesATag(member: Schema, { name, defaultMapping, schemas }: Union): boolean {
  if (member.$ref === undefined || member.$ref === defaultMapping) return false;
  return facetsOf(member, schemas).every((facet) => {
    const tagsItsOwn = !!(facet.oneOf ?? facet.anyOf) && facet.discriminator?.propertyName === name;
    return !tagsItsOwn &&
      (facet.type === undefined || facet.type === "null" || hasType(facet, "object"));
  });
}

/** The values that are mapped to a schema, to one that extends it, or to its alternatives if each has one. */
function mappedTo(schema: Schema, union: Union): string[] {
  const { mapping, members, schemas } = union;
  const isSubtype = (target: string): boolean =>
    facetsOf({ $ref: target }, schemas, ["allOf"]).some(({ $ref }) =>
      $ref !== undefined && $ref === schema.$ref
    ) &&
    !members.some((member) => isAliasOf(member, target, schemas));
  const own = Object.keys(mapping).filter((value) =>
    isAliasOf(schema, mapping[value]!, schemas) || isSubtype(mapping[value]!)
  );
  const inner = alternativesOf(schema, union).map((each) => mappedTo(each, union));
  if (inner.every((values) => values.length === 0)) return own;
  return inner.every((values) => values.length > 0) ? [...new Set([...own, ...inner.flat()])] : [];
}

/** Whether a schema is a `$ref` to `target`, or a chain of them that passes it. */
function isAliasOf(schema: Schema, target: string, schemas: Schemas): boolean {
  return facetsOf(schema, schemas, []).some(({ $ref }) => $ref === target);
}

/** The members of a union inside a schema. One that only lists which fields go together does not count. */
function alternativesOf(schema: Schema, { name, schemas }: Union): Schema[] {
  const all = facetsOf(schema, schemas, ["allOf"]).flatMap((
    facet,
  ) => [...facet.oneOf ?? [], ...facet.anyOf ?? []]);
  const isAKind = (each: Schema): boolean =>
    each.$ref !== undefined || fieldsNamed(name, each, schemas, COMPOSITIONS).length > 0;
  return all.some(isAKind) ? all : [];
}

/** All that some schemas say of the discriminator's property. */
function limitsIn(
  owners: Schema[],
  { name, schemas }: Union,
  through?: typeof COMPOSITIONS,
): Schema[] {
  return owners.flatMap((owner) => fieldsNamed(name, owner, schemas, through)).flatMap((field) =>
    facetsOf(field, schemas)
  );
}

function admittedBy(limits: Schema[], values: string[]): string[] {
  return values.filter((value) => limits.every((limit) => admits(limit, value)));
}

function admits(schema: Schema, text: string): boolean {
  const values = "const" in schema ? [schema.const] : schema.enum;
  return values?.includes(text) ?? (schema.type === undefined || hasType(schema, "string"));
}

/** Whether a schema allows `null`, which has no tag. */
function saysNull(schema: Schema, schemas: Schemas): boolean {
  if (schema.nullable || hasType(schema, "null")) return true;
  if (schema.$ref !== undefined) return saysNull(schemas.get(schema.$ref)!, schemas);
  const parts = (schema.allOf ?? []).filter((part) => !isOpen(part, schemas));
  return [...schema.oneOf ?? [], ...schema.anyOf ?? []].some((member) =>
    saysNull(member, schemas)
  ) ||
    (parts.length > 0 && parts.every((part) => saysNull(part, schemas)));
}
