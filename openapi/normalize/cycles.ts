// TypeScript allows a type to refer to itself in a property, but not as a member of its own union
// or intersection. An interface's member cannot be an array of itself either.
import type { Schema } from "../model/document.ts";
import { COMPOSITIONS } from "../model/schemas.ts";
import type { Warn } from "../model/warnings.ts";

/** Removes every cycle of `allOf`, `anyOf`, `oneOf` and `$ref`. Mutates `schemas`. */
export function breakCompositionCycles(schemas: Map<string, Schema>, warn: Warn): void {
  // The common cycle is inheritance: a parent is a `oneOf` of its children, and each child has the
  // parent in its `allOf`. The child gets a copy of the parent without the union.
  const inlineParent = (name: string, part: Schema): Schema => {
    const parent = part.$ref === undefined ? undefined : schemas.get(part.$ref)!;
    if (!parent || !(parent.oneOf ?? parent.anyOf) || !dependsOn(part, name, schemas, false)) {
      return part;
    }
    const { oneOf: _oneOf, anyOf: _anyOf, discriminator: _discriminator, ...base } = parent;
    return base;
  };
  for (const [name, schema] of schemas) {
    if (schema.allOf) {
      schemas.set(name, {
        ...schema,
        allOf: schema.allOf.map((part) => inlineParent(name, part)),
      });
    }
  }

  const removeCycles = (name: string, schema: Schema, isInUnion: boolean): Schema => {
    if (schema.$ref === undefined) {
      return mapComposed(schema, (part, key) => removeCycles(name, part, key !== "allOf"));
    }
    if (!dependsOn(schema, name, schemas, false)) return schema;
    const text =
      `the schema "${name}" is composed of itself, by way of "${schema.$ref}"; that part is left out`;
    warn({ kind: "cycle", place: `"${name}"`, text });
    return isInUnion ? { enum: [] } : {};
  };
  for (const [name, schema] of schemas) schemas.set(name, removeCycles(name, schema, false));
}

/**
 * Returns the schema `name`, with `replace` applied to each array that contains that schema again.
 */
export function replaceRecursiveArrays(
  name: string,
  schemas: Map<string, Schema>,
  replace: (list: Schema) => Schema,
): Schema {
  const visit = (schema: Schema): Schema => {
    const isRecursive = getElementSchemas(schema).some((item) =>
      dependsOn(item, name, schemas, true)
    );
    return isRecursive ? replace(schema) : mapComposed(schema, visit);
  };
  return visit(schemas.get(name)!);
}

/** Whether TypeScript must resolve the schema `name` eagerly in order to resolve `start`. */
function dependsOn(
  start: Schema,
  name: string,
  schemas: Map<string, Schema>,
  includeArrays: boolean,
): boolean {
  const found = new Set([start]);
  for (const schema of found) {
    if (schema.$ref === name) return true;
    if (schema.$ref !== undefined) found.add(schemas.get(schema.$ref)!);
    const children = [
      ...COMPOSITIONS.flatMap((key) => schema[key] ?? []),
      ...includeArrays ? getElementSchemas(schema) : [],
    ];
    for (const each of children) found.add(each);
  }
  return false;
}

function getElementSchemas({ items, prefixItems = [] }: Schema): Schema[] {
  return items ? [items, ...prefixItems] : prefixItems;
}

function mapComposed(schema: Schema, transform: (part: Schema, key: string) => Schema): Schema {
  const copy = { ...schema };
  for (const key of COMPOSITIONS) {
    if (schema[key]) copy[key] = schema[key].map((part) => transform(part, key));
  }
  return copy;
}
