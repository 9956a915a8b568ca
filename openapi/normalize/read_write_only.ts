// A `readOnly` field is absent from requests, and a `writeOnly` one from responses. That is settled
// here, by a second copy of each schema that it affects: a mapped type would cost every call.
import type { Schema } from "../model/document.ts";
import { mapDeep } from "../model/schemas.ts";

/** The mark of the fields that a direction lacks. */
export type AccessFlag = "readOnly" | "writeOnly";

/** A schema without those fields, at any depth short of a `$ref`. */
export function omitFlaggedProperties(
  flag: AccessFlag,
  schema: Schema,
  schemas: Map<string, Schema>,
): Schema {
  return mapDeep(schema, (each) => {
    if (!each.properties) return each;
    const kept = Object.entries(each.properties).filter(([, field]) =>
      !hasFlag(flag, field, schemas)
    );
    return { ...each, properties: Object.fromEntries(kept) };
  });
}

/** The names of the schemas that differ between a request and a response, at any depth. */
export function getDirectionalNames(schemas: Map<string, Schema>): Set<string> {
  const names = new Set<string>();
  const dependents = new Map<string, string[]>([...schemas.keys()].map((name) => [name, []]));
  for (const [name, schema] of schemas) {
    mapDeep(schema, (each) => {
      const fields = Object.values(each.properties ?? {});
      if (
        fields.some((field) =>
          hasFlag("readOnly", field, schemas) || hasFlag("writeOnly", field, schemas)
        )
      ) names.add(name);
      if (each.$ref !== undefined) dependents.get(each.$ref)!.push(name);
      return each;
    });
  }
  // Iterating over a Set also visits what is added to it meanwhile.
  for (const name of names) dependents.get(name)!.forEach((dependent) => names.add(dependent));
  return names;
}

/** The mark may also be on what the field refers to, or on a part of its `allOf`. */
function hasFlag(flag: AccessFlag, field: Schema, schemas: Map<string, Schema>): boolean {
  if (field[flag] !== undefined) return field[flag] === true;
  const parts = field.$ref === undefined ? field.allOf ?? [] : [schemas.get(field.$ref)!];
  return parts.some((part) => hasFlag(flag, part, schemas));
}
