import type { Document, Schema } from "../model/document.ts";
import { flattenSchema, listDeep, listSchemas } from "../model/schemas.ts";

/**
 * For each named schema, returns the schemas that extend it, or that have it in a union beside
 * their own properties.
 */
export function getDependentsByName({ schemas, operations }: Document): Map<string, Schema[]> {
  const dependents = new Map<string, Schema[]>([...schemas.keys()].map((name) => [name, []]));
  const containers = operations.flatMap(({ requestBody = {}, responses }) => [
    requestBody,
    ...Object.values(responses),
  ]);
  const roots = [...schemas.values(), ...containers.flatMap(listSchemas)];
  for (const schema of roots.flatMap(listDeep)) {
    if (!schema.allOf && !schema.properties) continue;
    for (const { $ref } of flattenSchema(schema, schemas)) {
      if ($ref !== undefined) dependents.get($ref)!.push(schema);
    }
  }
  return dependents;
}
