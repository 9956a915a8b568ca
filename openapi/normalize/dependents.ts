import type { Document, Schema } from "../model/document.ts";
import { flattenSchema, mapDeep, mapSchemas } from "../model/schemas.ts";

/**
 * For each named schema, returns the schemas that extend it, or that have it in a union beside
 * their own properties.
 */
export function getDependentsByName({ schemas, operations }: Document): Map<string, Schema[]> {
  const dependents = new Map<string, Schema[]>([...schemas.keys()].map((name) => [name, []]));
  const record = (each: Schema): Schema => {
    if (!each.allOf && !each.properties) return each;
    for (const { $ref } of flattenSchema(each, schemas)) {
      if ($ref !== undefined) dependents.get($ref)!.push(each);
    }
    return each;
  };
  for (const schema of schemas.values()) mapDeep(schema, record);
  for (const { requestBody = {}, responses } of operations) {
    for (const container of [requestBody, ...Object.values(responses)]) {
      mapSchemas(container, (schema) => mapDeep(schema, record));
    }
  }
  return dependents;
}
