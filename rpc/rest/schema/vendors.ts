// By default, each library throws for a value that JSON Schema cannot describe, or writes a wrong schema.
// These options make it write a marker instead, which convert.ts then replaces.
import type { JSONSchema } from "./json_schema.ts";

/** The marker's keyword. Its value is a {@linkcode NativeKind}. */
export const NATIVE = "x-native";

/** A JavaScript value with no JSON form of its own. `coerced` kinds also accept a string. */
export type NativeKind =
  | "date"
  | "coerced date"
  | "bigint"
  | "coerced bigint"
  | "map"
  | "set"
  | "file"
  | "undefined"
  | "unknown";

/** The kinds, by the lower-cased name of a schema's type or of a class. */
const KINDS = new Map<unknown, NativeKind>([
  ["date", "date"],
  ["bigint", "bigint"],
  ["map", "map"],
  ["set", "set"],
  ["file", "file"],
  ["blob", "file"],
  ["void", "undefined"],
  ["undefined", "undefined"],
]);

interface ZodContext {
  zodSchema: {
    _zod: { def: { type: string; coerce?: boolean }; bag: { Class?: { name: string } } };
  };
  jsonSchema: JSONSchema;
}

function markZod({ zodSchema: { _zod: { def, bag } }, jsonSchema }: ZodContext): void {
  const kind = KINDS.get(bag.Class?.name.toLowerCase() ?? def.type);
  if (kind) jsonSchema[NATIVE] = def.coerce ? `coerced ${kind}` : kind;
}

interface ValibotContext {
  valibotSchema: { type: string; class?: { name: string } };
  valibotAction: { kind: string; type: string };
  jsonSchema: JSONSchema;
}

function markValibotSchema({ valibotSchema, jsonSchema }: ValibotContext): JSONSchema | undefined {
  const kind = KINDS.get(valibotSchema.class?.name.toLowerCase() ?? valibotSchema.type);
  return kind && { ...jsonSchema, [NATIVE]: kind };
}

/** valibot's transformations whose output has the type of their input. */
const KEEPS_TYPE = /^(trim|to_\w+_(case|value)|normalize|brand|flavor|readonly|sort_items)/;

function markValibotTransform(
  { valibotAction: { kind, type } }: ValibotContext,
): JSONSchema | undefined {
  if (kind !== "transformation" || KEEPS_TYPE.test(type)) return undefined;
  return { [NATIVE]: type === "to_date" ? "date" : "unknown" };
}

interface ArkTypeContext {
  code: string;
  base: JSONSchema;
  proto?: { name: string };
  domain?: string;
  unit?: unknown;
}

function markArkType({ code, base, proto, domain, unit }: ArkTypeContext): JSONSchema {
  const name = code === "unit" ? typeof unit : proto?.name.toLowerCase() ?? domain ?? code;
  const kind = KINDS.get(name);
  return kind ? { ...base, [NATIVE]: kind } : base;
}

/** Returns the `libraryOptions` of Standard JSON Schema for a vendor. */
export function getLibraryOptions(
  vendor: string | undefined,
  side: "input" | "output",
): object | undefined {
  switch (vendor) {
    case "zod":
      return { unrepresentable: "any", override: markZod };
    case "valibot":
      return {
        errorMode: "ignore",
        overrideSchema: markValibotSchema,
        ...side === "output" && { overrideAction: markValibotTransform },
      };
    case "arktype":
      return { fallback: { default: markArkType } };
    default:
      return undefined;
  }
}

/** Whether a library made a definition's name up: zod's `__schema0`, valibot's `0`, arktype's `type2`. */
export function isGeneratedName(name: string): boolean {
  return /^(__\w+|\d+|(type|intersection|union|morph)\d*)$/.test(name);
}
