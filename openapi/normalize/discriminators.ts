// A discriminator gives each member of its union a tag: the member's value in `mapping`, or else
// its schema name. A tag is added only if it narrows the member, and never if it contradicts the
// member's own values.
import type { Schema } from "../model/document.ts";
import {
  COMPOSITIONS,
  flattenSchema,
  getPropertySchemas,
  hasType,
  isUnconstrained,
} from "../model/schemas.ts";

type Schemas = Map<string, Schema>;

/** The other schemas that constrain the same value as a schema. */
export interface CompositionContext {
  /** The schemas that contain it inline, through `allOf`, `anyOf` or `oneOf`. */
  readonly ancestors: Schema[];
  /** The schemas, anywhere in the document, that are composed from it through a `$ref`. */
  readonly dependents: Schema[];
}

/** One discriminated union. */
interface Union {
  /** The discriminator's `propertyName`. */
  readonly name: string;
  readonly mapping: Record<string, string>;
  readonly defaultMapping?: string;
  readonly isMappingIncomplete?: boolean;
  readonly members: Schema[];
  /** The union's own schema and its ancestors. Each member must satisfy them too. */
  readonly owners: Schema[];
  readonly dependents: Schema[];
  readonly schemas: Schemas;
}

/**
 * Returns the union with a tag added to each member. Other uses of the members are not affected.
 */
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

/** Returns the tag values that a member can be narrowed to, if any. */
function getTags(member: Schema, union: Union): string[] {
  const owners = [member, ...union.owners];
  const mapped = getMappedValues(member, union);
  // A dependent's constraint can rule out a schema name as a tag, but not an explicit mapping.
  const values = canUseNameAsTag(member, union)
    ? filterAllowed(getTagConstraints([...owners, ...union.dependents], union), [
      member.$ref!,
      ...mapped,
    ])
    : filterAllowed(getTagConstraints(owners, union), mapped);
  // If the member is itself a union, a value that only some alternatives allow would exclude the
  // rest.
  const allowedByAll = filterAllowed(getTagConstraints([member], union, COMPOSITIONS), values);
  return allowedByAll.length === values.length ? values : [];
}

/**
 * Whether a member's schema name can be its tag: it is not mapped, no `pattern` constrains the tag,
 * the mapping is complete, and the member is not itself a union.
 */
function canUseNameAsTag(member: Schema, union: Union): boolean {
  const isMapped = Object.values(union.mapping).some((target) =>
    isAliasOf(member, target, union.schemas)
  );
  const constraints = getTagConstraints([member, ...union.owners, ...union.dependents], union);
  const hasPattern = constraints.some((constraint) => "pattern" in constraint);
  return !isMapped && !hasPattern && !union.isMappingIncomplete &&
    getAlternatives(member, union).length === 0;
}

/**
 * Whether `mapping` covers every member and no member declares the property. The mapping is then
 * the document's only declaration of it, so the tags are required.
 */
function isDeclaredOnlyByMapping(union: Union): boolean {
  return union.members.every((member) =>
    getMappedValues(member, union).length > 0 &&
    getPropertySchemas(union.name, member, union.schemas, COMPOSITIONS).length === 0
  );
}

function isTagRequired(member: Schema, { name, owners, schemas }: Union): boolean {
  return [member, ...owners].flatMap((owner) => flattenSchema(owner, schemas, ["allOf"]))
    .some(({ required }) => required?.includes(name));
}

/**
 * False for an inline member, the `defaultMapping` member, a member that may not be an object, and
 * a union with its own discriminator on the same property.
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

/**
 * Returns the values mapped to a schema, to its subtypes, or to its alternatives if all are mapped.
 */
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

/** Whether a schema is a `$ref` to `target`, directly or through other `$ref`s. */
function isAliasOf(schema: Schema, target: string, schemas: Schemas): boolean {
  return flattenSchema(schema, schemas, []).some(({ $ref }) => $ref === target);
}

/**
 * Returns the members of the unions in a schema. It returns none if they are all inline and none
 * declares the tag, as in a union of `required` lists.
 */
function getAlternatives(schema: Schema, { name, schemas }: Union): Schema[] {
  const all = flattenSchema(schema, schemas, ["allOf"])
    .flatMap((subschema) => [...subschema.oneOf ?? [], ...subschema.anyOf ?? []]);
  const isVariant = (each: Schema): boolean =>
    each.$ref !== undefined || getPropertySchemas(name, each, schemas, COMPOSITIONS).length > 0;
  return all.some(isVariant) ? all : [];
}

/** Returns every schema that constrains the discriminator's property in `owners`. */
function getTagConstraints(
  owners: Schema[],
  { name, schemas }: Union,
  keywords?: typeof COMPOSITIONS,
): Schema[] {
  return owners.flatMap((owner) => getPropertySchemas(name, owner, schemas, keywords))
    .flatMap((field) => flattenSchema(field, schemas));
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
