import type { StandardSchema } from "@hulla/api";
import { isThenable } from "@hulla/api/adapter";
import { type JSONSchema, mapSubschemas, type SchemaBundle } from "./json_schema.ts";
import { getLibraryOptions, NATIVE, type NativeKind } from "./vendors.ts";

/** Requests use a schema's input side, and responses its output side. */
export type Side = "input" | "output";

/** The part of the Standard JSON Schema interface that `rest` uses. */
export interface StandardJSONSchema {
  /** The schema's standard properties. */
  readonly "~standard": {
    readonly vendor?: string;
    readonly jsonSchema: Readonly<Record<Side, (options: never) => Record<string, unknown>>>;
  };
}

/**
 * The option `jsonSchema` of `rest`.
 *
 * @internal
 */
// deno-lint-ignore no-explicit-any -- each library's converter takes its own type of schema
export type ToStandardJSONSchema = (schema: any) => StandardJSONSchema;

/** The key under which a schema that refers to itself goes into its own definitions. */
const ROOT = "__root";

/** Returns one side of a schema as it crosses HTTP. It throws for one that cannot. */
export function toBundle(
  schema: StandardSchema,
  side: Side,
  convert: ToStandardJSONSchema | undefined,
): SchemaBundle {
  const hasOwn = "jsonSchema" in schema["~standard"];
  const standard = (hasOwn ? schema as unknown as StandardJSONSchema : convert?.(schema))
    ?.["~standard"];
  if (!standard?.jsonSchema) {
    throw new TypeError(
      "a schema has no JSON Schema; pass the option jsonSchema, such as valibot's toStandardJsonSchema",
    );
  }
  const options = {
    target: "draft-2020-12",
    libraryOptions: getLibraryOptions(standard.vendor, side),
  };
  const { $schema: _, $defs = {}, ...raw } = standard.jsonSchema[side](options as never);

  let refersToRoot = false;
  function normalize(schema: JSONSchema): JSONSchema {
    const copy = replaceNative(mapSubschemas(omitUndefinedFields(schema), normalize), side);
    // zod's bounds for every integer say nothing, and a response may gain fields later.
    if (copy.minimum === Number.MIN_SAFE_INTEGER) delete copy.minimum;
    if (copy.maximum === Number.MAX_SAFE_INTEGER) delete copy.maximum;
    if (side === "output" && copy.additionalProperties === false) delete copy.additionalProperties;
    refersToRoot ||= copy.$ref === "#";
    if (copy.$ref !== undefined) copy.$ref = toDefinitionKey(copy.$ref);
    return copy;
  }
  const root = normalize(raw);
  const defs = new Map(
    Object.entries($defs as object).map(([name, def]) => [name, normalize(def)]),
  );
  return refersToRoot ? { root: { $ref: ROOT }, defs: defs.set(ROOT, root) } : { root, defs };
}

function toDefinitionKey(pointer: string): string {
  if (pointer === "#") return ROOT;
  return pointer.replace(/^#\/\$defs\//, "").replaceAll("~1", "/").replaceAll("~0", "~");
}

/** JSON drops a field that is `undefined`, so it cannot be required. */
function omitUndefinedFields(schema: JSONSchema): JSONSchema {
  const { required, properties } = schema;
  if (!required || !properties) return schema;
  return {
    ...schema,
    required: required.filter((name) => properties[name]?.[NATIVE] !== "undefined"),
  };
}

function replaceNative({ [NATIVE]: marker, ...schema }: JSONSchema, side: Side): JSONSchema {
  const kind = marker as NativeKind | undefined;
  const isInput = side === "input";
  switch (kind) {
    case undefined:
      return schema;
    case "unknown":
      return schema.description === undefined ? {} : { description: schema.description };
    case "undefined":
      return { not: {} };
    case "file":
      return { ...schema, type: "string", format: "binary" };
    case "date":
    case "coerced date":
      if (kind === "date" && isInput) {
        throw new TypeError(
          "its input has a Date, which no request can carry; parse a string, as z.iso.datetime().pipe(z.coerce.date()) does",
        );
      }
      return { ...schema, type: "string", format: "date-time" };
    default:
      if (kind === "coerced bigint" && isInput) return { ...schema, type: "string" };
      throw new TypeError(
        `its ${side} has a ${
          kind.replace("coerced ", "")
        }, which JSON cannot carry; use a string, an array or a record`,
      );
  }
}

/** Whether a schema accepts `undefined`, which JSON Schema does not say. */
export function isOptional(schema: StandardSchema): boolean {
  const result = schema["~standard"].validate(undefined);
  if (!isThenable(result)) return !result.issues;
  result.then(undefined, () => {});
  // An async schema cannot be asked in time, so this reads zod's and valibot's own marks.
  const { _zod, type } = schema as { _zod?: { optin?: string }; type?: string };
  return !!_zod?.optin || type === "optional" || type === "nullish";
}
