import { type Coerce, createCoerce, listItemVariants } from "./coerce.ts";
import { isFileSchema, type JSONSchema, listVariants, type SchemaBundle } from "./json_schema.ts";

/** A named value in a path, a query or a form. */
export interface Field {
  readonly schema: JSONSchema;
  /** The definitions that `schema` refers to. */
  readonly defs: SchemaBundle["defs"];
  readonly isRequired: boolean;
}

/** The fields of an object, or of every object in a union. */
export interface ObjectShape {
  readonly fields: ReadonlyMap<string, Field>;
  /** Whether it also takes other keys, as a record or a loose object does. */
  readonly isOpen: boolean;
}

/** Returns the shape of a schema that allows only objects, or `null`. For any other, `undefined`. */
export function getObjectShape({ root, defs }: SchemaBundle): ObjectShape | undefined {
  const variants = listVariants(root, defs).filter(({ type, not }) => type !== "null" && !not);
  if (variants.length === 0 || variants.some(({ type }) => type !== "object")) return undefined;
  const names = new Set(variants.flatMap(({ properties = {} }) => Object.keys(properties)));
  const toField = (name: string): Field => {
    const schemas = variants.flatMap(({ properties = {} }) =>
      Object.hasOwn(properties, name) ? [properties[name]!] : []
    );
    const isRequired = variants.every(({ required }) => required?.includes(name));
    return { schema: schemas.length === 1 ? schemas[0]! : { anyOf: schemas }, defs, isRequired };
  };
  return {
    fields: new Map([...names].map((name) => [name, toField(name)])),
    isOpen: variants.some((each) =>
      each.additionalProperties || each.patternProperties || !each.properties
    ),
  };
}

/** How a field's text becomes its value. */
export interface FieldReader {
  /** Converts a lone value. It is `undefined` for a field that is only a list. */
  readonly coerce: Coerce | undefined;
  /** Converts a list's item. It is `undefined` unless the field may be a list. */
  readonly coerceItem: ((text: string, index: number) => unknown) | undefined;
  /** The fields of an object that may be written as `name[key]`. */
  readonly members: ReadonlyMap<string, Coerce> | undefined;
  /** Whether the value, or each of its items, may be an object or a list. */
  readonly isNested: boolean;
  /** Whether the value, or each of its items, may be a file. */
  readonly isFile: boolean;
}

const isContainer = ({ type }: JSONSchema): boolean => type === "object" || type === "array";

/** Creates the reader of a field. */
export function createFieldReader({ schema, defs }: Field): FieldReader {
  const variants = listVariants(schema, defs);
  const arrays = variants.filter(({ type }) => type === "array");
  const tupleLength = Math.max(0, ...arrays.map(({ prefixItems = [] }) => prefixItems.length));
  const items = Array.from(
    { length: tupleLength + 1 },
    (_, index) => listItemVariants(arrays, defs, index),
  );
  const itemCoercers = items.map(createCoerce);
  const isOnlyList = arrays.length > 0 &&
    variants.every(({ type }) => type === "array" || type === "null");
  return {
    coerce: isOnlyList ? undefined : createCoerce(variants),
    coerceItem: arrays.length === 0
      ? undefined
      : (text, index) => itemCoercers[Math.min(index, tupleLength)]!(text),
    members: getFlatMembers({ root: schema, defs }),
    isNested: variants.some(({ type }) => type === "object") || items.flat().some(isContainer),
    isFile: [...variants, ...items.flat()].some(isFileSchema),
  };
}

/** Returns the converters of an object whose fields are all scalars. For any other schema, `undefined`. */
function getFlatMembers(bundle: SchemaBundle): Map<string, Coerce> | undefined {
  const shape = getObjectShape(bundle);
  if (!shape || shape.fields.size === 0) return undefined;
  const members = [...shape.fields].map(([name, { schema }]) =>
    [name, listVariants(schema, bundle.defs)] as const
  );
  if (members.some(([, variants]) => variants.some(isContainer))) return undefined;
  return new Map(members.map(([name, variants]) => [name, createCoerce(variants)]));
}
