// Turns the text in a path, a query or a form into the value that a schema expects. It never rejects:
// text that does not convert stays text, for the schema to report after the guards.
import { type JSONSchema, listVariants, type SchemaBundle } from "./json_schema.ts";

/** Converts one piece of text. */
export type Coerce = (text: string) => unknown;

const DECIMAL = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const BOOLEANS = new Map([["true", true], ["1", true], ["false", false], ["0", false]]);

/** Creates the converter for a scalar with these variants. */
export function createCoerce(variants: JSONSchema[]): Coerce {
  const has = (type: string): boolean => variants.some((variant) => variant.type === type);
  const isNumber = has("number") || has("integer");
  const [isString, isBoolean, isNullable] = [has("string"), has("boolean"), has("null")];
  const literals = variants.flatMap((variant) => variant.enum ?? [variant.const]);

  return (text) => {
    if (isString) {
      // Text is valid as it is, so convert only what a client writes for a number or a boolean.
      if (literals.includes(text)) return text;
      if (isNumber && `${toNumber(text) ?? ""}` === text && text !== "") return Number(text);
      return isBoolean && (text === "true" || text === "false") ? text === "true" : text;
    }
    if (isNullable && text === "null") return null;
    return (isNumber ? toNumber(text) : undefined) ??
      (isBoolean ? BOOLEANS.get(text.toLowerCase()) : undefined) ?? text;
  };
}

/** Returns `undefined` for text that is not a decimal number, or is an integer that would be rounded. */
function toNumber(text: string): number | undefined {
  const number = DECIMAL.test(text) ? Number(text) : NaN;
  if (!Number.isFinite(number)) return undefined;
  const isRounded = Math.abs(number) > Number.MAX_SAFE_INTEGER && !/e/i.test(text) &&
    `${number}` !== text;
  return isRounded ? undefined : number;
}

/** Returns the variants of the item at `index`, for the array variants of a schema. */
export function listItemVariants(
  arrays: JSONSchema[],
  defs: SchemaBundle["defs"],
  index = Infinity,
): JSONSchema[] {
  return arrays.flatMap(({ prefixItems, items }) => {
    const item = prefixItems?.[index] ?? items ?? {};
    return item === false ? [] : listVariants(item === true ? {} : item, defs);
  });
}
