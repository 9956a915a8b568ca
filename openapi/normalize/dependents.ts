import type { Document, Schema } from "../model/document.ts";
import { facetsOf, mapDeep, mapSchemas } from "../model/schemas.ts";

/** By name, the schemas of a document that add something to a named one, or hold it in a union beside fields of their own. */
export function usersByName({ schemas, operations }: Document): Map<string, Schema[]> {
  const users = new Map<string, Schema[]>([...schemas.keys()].map((name) => [name, []]));
  const note = (each: Schema): Schema => {
    if (!each.allOf && !each.properties) return each;
    for (const { $ref } of facetsOf(each, schemas)) {
      if ($ref !== undefined) users.get($ref)!.push(each);
    }
    return each;
  };
  for (const schema of schemas.values()) mapDeep(schema, note);
  for (const { requestBody = {}, responses } of operations) {
    for (const carrier of [requestBody, ...Object.values(responses)]) {
      mapSchemas(carrier, (schema) => mapDeep(schema, note));
    }
  }
  return users;
}
