// A discriminator gives each member of its union a tag: a value in its mapping, or else the member's name.
// A tag is worth writing only where it narrows a member, and never where it would rule out what that lists.
import type { Schema } from "../model/document.ts";
import {
  COMPOSITIONS,
  flattenSchema,
  getPropertySchemas,
  hasType,
  isUnconstrained,
} from "../model/schemas.ts";

type Schemas = Map<string, Schema>;

/** What bears on a schema from outside. */
export interface CompositionContext {
  /** The schemas that it is a part or a member of. */
  readonly ancestors: Schema[];
  /** Those that are composed of it by name, anywhere in the document. */
  readonly dependents: Schema[];
}

/** One discriminated union. */
interface Union {
  /** The discriminator's property. */
  readonly name: string;
  readonly mapping: Record<string, string>;
  readonly defaultMapping?: string;
  readonly isMappingIncomplete?: boolean;
  readonly members: Schema[];
  /** The union's own schema, and those around it. Each member must fit them too. */
  readonly owners: Schema[];
  readonly dependents: Schema[];
  readonly schemas: Schemas;
}

/** A union whose members have their tags, which hold in this union only. */
export function applyDiscriminator(
  { discriminator, ...schema }: Schema,
  { ancestors, dependents }: CompositionContext,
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
    owners: [schema, ...ancestors],
    dependents,
    schemas,
  };
  const isAlwaysRequired = isDeclaredOnlyByMapping(union);

  const addTag = (member: Schema): Schema => {
    const values = canBeTagged(member, union) ? getTags(member, union) : [];
    if (values.length === 0) return member;
    const required = isAlwaysRequired || isTagRequired(member, union) ? [name] : [];
    const tag = { properties: { [name]: { type: "string", enum: values } }, required };
    return { allOf: [member, tag], ...isNullable(member, schemas) && { nullable: true } };
  };
  return { ...schema, [key]: members.map(addTag) };
}

/** The values that a member can be narrowed to, if any. */
function getTags(member: Schema, union: Union): string[] {
  const owners = [member, ...union.owners];
  const mapped = getMappedValues(member, union);
  // A user that narrows the union to some of its members is a reason to doubt a name, but not a mapping.
  const values = canUseNameAsTag(member, union)
    ? filterAllowed(getTagConstraints([...owners, ...union.dependents], union), [
      member.$ref!,
      ...mapped,
    ])
    : filterAllowed(getTagConstraints(owners, union), mapped);
  // Inside a union, a value that suits only some alternatives would rule the others out.
  const allowedByAll = filterAllowed(getTagConstraints([member], union, COMPOSITIONS), values);
  return allowedByAll.length === values.length ? values : [];
}

/** Whether nothing speaks against a member's name as its tag. */
function canUseNameAsTag(member: Schema, union: Union): boolean {
  const isMapped = Object.values(union.mapping).some((target) =>
    isAliasOf(member, target, union.schemas)
  );
  const hasPattern = getTagConstraints([member, ...union.owners, ...union.dependents], union).some((
    constraint,
  ) => "pattern" in constraint);
  return !isMapped && !hasPattern && !union.isMappingIncomplete &&
    getAlternatives(member, union).length === 0;
}

/** Some servers leave the property to the mapping, which is then all that the document says of it. */
function isDeclaredOnlyByMapping(union: Union): boolean {
  return union.members.every((member) =>
    getMappedValues(member, union).length > 0 &&
    getPropertySchemas(union.name, member, union.schemas, COMPOSITIONS).length === 0
  );
}

function isTagRequired(member: Schema, { name, owners, schemas }: Union): boolean {
  return [member, ...owners].flatMap((owner) => flattenSchema(owner, schemas, ["allOf"])).some((
    { required },
  ) => required?.includes(name));
}

/**
 * Not one that is written in place, the default member, one that may be no object, or a union that gives
 * its own members tags of that name.
 */
function canBeTagged(member: Schema, { name, defaultMapping, schemas }: Union): boolean {
  if (member.$ref === undefined || member.$ref === defaultMapping) return false;
  return flattenSchema(member, schemas).every((subschema) => {
    const hasOwnDiscriminator = !!(subschema.oneOf ?? subschema.anyOf) &&
      subschema.discriminator?.propertyName === name;
    return !hasOwnDiscriminator &&
      (subschema.type === undefined || subschema.type === "null" || hasType(subschema, "object"));
  });
}

/** The values that are mapped to a schema, to one that extends it, or to its alternatives if each has one. */
function getMappedValues(schema: Schema, union: Union): string[] {
  const { mapping, members, schemas } = union;
  const isSubtype = (target: string): boolean =>
    flattenSchema({ $ref: target }, schemas, ["allOf"]).some(({ $ref }) =>
      $ref !== undefined && $ref === schema.$ref
    ) &&
    !members.some((member) => isAliasOf(member, target, schemas));
  const own = Object.keys(mapping).filter((value) =>
    isAliasOf(schema, mapping[value]!, schemas) || isSubtype(mapping[value]!)
  );
  const nested = getAlternatives(schema, union).map((each) => getMappedValues(each, union));
  if (nested.every((values) => values.length === 0)) return own;
  return nested.every((values) => values.length > 0)
    ? [...new Set([...own, ...nested.flat()])]
    : [];
}

/** Whether a schema is a `$ref` to `target`, or a chain of them that passes it. */
function isAliasOf(schema: Schema, target: string, schemas: Schemas): boolean {
  return flattenSchema(schema, schemas, []).some(({ $ref }) => $ref === target);
}

/** The members of a union inside a schema. One that only lists which fields go together does not count. */
function getAlternatives(schema: Schema, { name, schemas }: Union): Schema[] {
  const all = flattenSchema(schema, schemas, ["allOf"]).flatMap((
    subschema,
  ) => [...subschema.oneOf ?? [], ...subschema.anyOf ?? []]);
  const isVariant = (each: Schema): boolean =>
    each.$ref !== undefined || getPropertySchemas(name, each, schemas, COMPOSITIONS).length > 0;
  return all.some(isVariant) ? all : [];
}

/** All that some schemas say of the discriminator's property. */
function getTagConstraints(
  owners: Schema[],
  { name, schemas }: Union,
  keywords?: typeof COMPOSITIONS,
): Schema[] {
  return owners.flatMap((owner) => getPropertySchemas(name, owner, schemas, keywords)).flatMap((
    field,
  ) => flattenSchema(field, schemas));
}

function filterAllowed(constraints: Schema[], values: string[]): string[] {
  return values.filter((value) =>
    constraints.every((constraint) => allowsValue(constraint, value))
  );
}

function allowsValue(schema: Schema, text: string): boolean {
  const values = "const" in schema ? [schema.const] : schema.enum;
  return values?.includes(text) ?? (schema.type === undefined || hasType(schema, "string"));
}

/** Whether a schema allows `null`, which has no tag. */
function isNullable(schema: Schema, schemas: Schemas): boolean {
  if (schema.nullable || hasType(schema, "null")) return true;
  if (schema.$ref !== undefined) return isNullable(schemas.get(schema.$ref)!, schemas);
  const parts = (schema.allOf ?? []).filter((part) => !isUnconstrained(part, schemas));
  return [...schema.oneOf ?? [], ...schema.anyOf ?? []].some((member) =>
    isNullable(member, schemas)
  ) ||
    (parts.length > 0 && parts.every((part) => isNullable(part, schemas)));
}
