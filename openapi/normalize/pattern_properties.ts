// openapi-typescript applies `patternProperties` to every key, including the keys that match no
// pattern.
import type { Schema } from "../model/document.ts";
import { hasType } from "../model/schemas.ts";

/** Patterns that match every key, such as `.*`, `^.+$` and TypeBox's `^(.*)$`. */
const MATCHES_ALL = /^(\^?\(?\.([*+]|\{[01],\})\)?\$?|\^?\.?)$/;
const INTEGER = /^\^(\\d\+|\[0-9\]\+|\(0\|\[1-9\]\[0-9\]\*\))\$$/;
/** Plain text, with an optional anchor or `.*` at each end. */
const PLAIN_TEXT = /^(\^)?(\.[*+])?((?:[\w:/@-]|\\[.$/-])+)(\.[*+])?(\$)?$/;

/**
 * Allows any value for a key that matches no pattern, unless the schema has `additionalProperties`.
 * A pattern still types its own keys if TypeScript can express it, such as `^x-`.
 */
export function allowUnmatchedKeys(schema: Schema): Schema {
  const { patternProperties = {}, ...rest } = schema;
  const patterns = Object.entries(patternProperties);
  if (patterns.length === 0 || schema.additionalProperties !== undefined) return schema;
  if (patterns.some(([pattern]) => MATCHES_ALL.test(pattern))) return schema;

  const isObject = [schema.type ?? []].flat().every((type) => type === "object" || type === "null");
  const signatures = patterns.flatMap(([pattern, additionalProperties]): Schema[] => {
    const keyType = toKeyType(pattern);
    return keyType && isObject ? [{ keyType, additionalProperties }] : [];
  });
  if (signatures.length === 0) return { ...rest, additionalProperties: true };
  return {
    ...rest,
    additionalProperties: true,
    allOf: [...rest.allOf ?? [], ...signatures],
    ...hasType(schema, "null") && { type: "object", nullable: true },
  };
}

/**
 * Returns the type of the keys that match a pattern, as code, if an index signature can express it.
 */
function toKeyType(pattern: string): string | undefined {
  if (INTEGER.test(pattern)) return "number";
  const [, start, anyBefore, text, anyAfter, end] = PLAIN_TEXT.exec(pattern) ?? [];
  const before = start && !anyBefore ? "" : "${string}";
  const after = end && !anyAfter ? "" : "${string}";
  return text && (before || after)
    ? `\`${before}${text.replaceAll("\\", "")}${after}\``
    : undefined;
}
