// The types that openapi-typescript cannot write. source.ts gives each a schema with a `type` of our own,
// and its `transform` hook builds the syntax. Importing TypeScript for that might load another copy than
// openapi-typescript's, so each node starts as one that it has built.
import * as compiler from "openapi-typescript";
import type { Schema } from "../model/document.ts";
import { escapePointerSegment } from "../model/json_pointer.ts";

type TypeNode = ReturnType<typeof compiler.transformSchemaObject>;

/** The helper type that {@linkcode createOverriddenSchema} refers to. */
export const OVERRIDDEN_DECLARATION =
  `/** A part of an allOf, without its own types for the properties that a later part overrides. */
export type Overridden<T, Keys> = Keys extends true ? {} | null : {
    [K in keyof T]: K extends keyof Keys ? Overridden<T[K], Keys[K]> : T[K];
};`;

/** `Overridden<Part, Keys>`. */
export function createOverriddenSchema(part: Schema, keys: Schema): Schema {
  return { type: "~overridden", part, keys };
}

/** `...Item[]`, as the last element of a tuple. */
export function createRestSchema(item: Schema): Schema {
  return { type: "~rest", item };
}

/** `{ [key: KeyType]: Value }`, where `keyType` is code. */
export function createSignatureSchema(keyType: string, value: Schema | boolean): Schema {
  return { type: "~signature", keyType, value };
}

/** The syntax of a schema that a function above returned, or `undefined` for any other schema. */
export function transformCustomType(
  schema: Schema,
  options: compiler.TransformNodeOptions,
): TypeNode | undefined {
  const transform = (child: unknown, ctx = options.ctx): TypeNode =>
    compiler.transformSchemaObject(child as compiler.SchemaObject, { ...options, ctx });
  switch (schema.type) {
    case "~overridden":
      return Object.assign(fromCode("Overridden"), {
        typeArguments: [transform(schema.part), transform(schema.keys)],
      });
    case "~rest": {
      // With `arrayLength`, this is `[Item, ...Item[]]`. The `allOf` keeps an array item from being nested twice.
      const list = { type: "array", minItems: 1, items: { allOf: [schema.item] } };
      return Reflect.get(transform(list, { ...options.ctx, arrayLength: true }), "elements")[1];
    }
    case "~signature": {
      const object = transform({ additionalProperties: schema.value });
      Reflect.get(object, "members")[0].parameters[0].type = fromCode(`${schema.keyType}`);
      return object;
    }
    default:
      return undefined;
  }
}

/** A type reference whose name is printed as it is. */
function fromCode(code: string): TypeNode {
  return compiler.oapiRef(`#/${escapePointerSegment(code)}`);
}
