// A `readOnly` property is omitted from requests, and a `writeOnly` one from responses. Each
// affected schema is emitted twice, because a mapped type would slow down the type-checking of
// every call.
import type { Schema } from "../model/document.ts";
import { listDeep, mapDeep } from "../model/schemas.ts";

/**
 * The keyword that flags the properties to omit: `readOnly` in requests, `writeOnly` in responses.
 */
export type AccessFlag = "readOnly" | "writeOnly";

/** Returns a schema without the flagged properties, at any depth. It does not follow `$ref`s. */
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

/** Returns the names of the schemas that differ between requests and responses, at any depth. */
export function getDirectionalNames(schemas: Map<string, Schema>): Set<string> {
  const names = new Set<string>();
  const referrers = new Map<string, string[]>([...schemas.keys()].map((name) => [name, []]));
  const isFlagged = (field: Schema): boolean =>
    hasFlag("readOnly", field, schemas) || hasFlag("writeOnly", field, schemas);
  for (const [name, schema] of schemas) {
    for (const { properties = {}, $ref } of listDeep(schema)) {
      if (Object.values(properties).some(isFlagged)) names.add(name);
      if ($ref !== undefined) referrers.get($ref)!.push(name);
    }
  }
  // Iterating over a Set also visits the values that are added meanwhile.
  for (const name of names) referrers.get(name)!.forEach((referrer) => names.add(referrer));
  return names;
}

/** The flag may also be on the property's `$ref` target, or on a part of its `allOf`. */
function hasFlag(flag: AccessFlag, field: Schema, schemas: Map<string, Schema>): boolean {
  if (field[flag] !== undefined) return field[flag] === true;
  const parts = field.$ref === undefined ? field.allOf ?? [] : [schemas.get(field.$ref)!];
  return parts.some((part) => hasFlag(flag, part, schemas));
}
