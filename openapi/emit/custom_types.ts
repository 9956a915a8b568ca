// The types that openapi-typescript cannot emit. compiler_input.ts represents each as a schema with
// a custom `type`, and the `transform` hook builds its syntax node. Importing TypeScript might load
// a different copy than openapi-typescript uses, so each node is adapted from one that it built.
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

/** Creates the schema that is emitted as `Overridden<Part, Keys>`. */
export function createOverriddenSchema(part: Schema, keys: Schema): Schema {
  return { type: "~overridden", part, keys };
}

/** Creates the schema that is emitted as `...Item[]`, for the last element of a tuple. */
export function createRestSchema(item: Schema): Schema {
  return { type: "~rest", item };
}

/**
 * Creates the schema that is emitted as `{ [key: KeyType]: Value }`. `keyType` is TypeScript code.
 */
export function createSignatureSchema(keyType: string, value: Schema | boolean): Schema {
  return { type: "~signature", keyType, value };
}

/** Returns the syntax node for a schema created above, or `undefined` for any other schema. */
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
      // With `arrayLength`, this is `[Item, ...Item[]]`. The `allOf` prevents an item that is an
      // array from gaining a dimension.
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

/** Returns a type reference that is printed as `code`, verbatim. */
function fromCode(code: string): TypeNode {
  return compiler.oapiRef(`#/${escapePointerSegment(code)}`);
}
