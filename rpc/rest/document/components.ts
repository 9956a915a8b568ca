// Moves named and recursive schemas into the document's components. A name depends only on the schema,
// or for an unnamed one on its operation, so that adding a route renames nothing.
import { type JSONSchema, mapSubschemas, type SchemaBundle } from "../schema/json_schema.ts";
import { isGeneratedName } from "../schema/vendors.ts";

type Defs = SchemaBundle["defs"];

/** The schemas of one document, by name. */
export class Components {
  readonly schemas: Map<string, JSONSchema> = new Map();

  /** Adds a schema, and returns the reference to it. It throws if another has that name. */
  add(name: string, schema: JSONSchema): JSONSchema {
    if (!isEqual(this.schemas.get(name) ?? schema, schema)) {
      throw new TypeError(`two different schemas are named "${name}"`);
    }
    this.schemas.set(name, schema);
    return toReference(name);
  }

  /**
   * Returns a schema with its references pointing at components. An unnamed definition is named after
   * `owner`. For an input side, `outputDefs` tell whether a named one needs a name of its own.
   */
  link({ root, defs }: SchemaBundle, owner: string, outputDefs?: Defs): JSONSchema {
    const started = new Set<string>();
    const unnamed = new Map<string, string[]>();

    function getName(key: string, owner: string): string {
      if (!isGeneratedName(key)) {
        const differs = outputDefs && !isEqual({ $ref: key }, { $ref: key }, [defs, outputDefs]);
        return key.replace(/[^\w.-]/g, "_") + (differs ? "Input" : "");
      }
      const keys = unnamed.get(owner) ?? [];
      if (!keys.includes(key)) unnamed.set(owner, [...keys, key]);
      const index = unnamed.get(owner)!.indexOf(key);
      return `${owner}Node${index === 0 ? "" : index + 1}`;
    }

    const visit = (schema: JSONSchema, owner: string): JSONSchema => {
      const linked = mapSubschemas(schema, (child) => visit(child, owner));
      const key = schema.$ref;
      if (key === undefined || !defs.has(key)) return linked;
      const name = getName(key, owner);
      if (!started.has(name)) {
        started.add(name);
        this.add(name, visit(defs.get(key)!, isGeneratedName(key) ? owner : name));
      }
      return { ...linked, ...toReference(name) };
    };
    return visit(root, owner);
  }
}

function toReference(name: string): JSONSchema {
  return { $ref: `#/components/schemas/${name}` };
}

/** Compares two JSON values, in any order of keys. With `defs`, it follows each side's references. */
function isEqual(
  one: unknown,
  other: unknown,
  defs?: [Defs, Defs],
  seen: Set<string> = new Set(),
): boolean {
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return one === other;
  const keys = Object.keys(one);
  return keys.length === Object.keys(other).length && keys.every((key) => {
    const [left, right] = [Reflect.get(one, key), Reflect.get(other, key)];
    if (!defs || key !== "$ref" || typeof left !== "string") {
      return isEqual(left, right, defs, seen);
    }
    const pair = JSON.stringify([left, right]);
    // A pair that is already being compared is a cycle, and any difference shows elsewhere.
    return seen.has(pair) || isEqual(defs[0].get(left), defs[1].get(right), defs, seen.add(pair));
  });
}
