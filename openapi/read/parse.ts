// @ts-types="@types/js-yaml"
import yaml from "js-yaml";
import { getNodeValue, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { DocumentError } from "../model/document_error.ts";
import { MAX_ALIASED_VALUES, MAX_DEPTH } from "./limits.ts";

const TOO_DEEP_MESSAGE = `it is nested deeper than ${MAX_DEPTH} levels`;

/** With a comment, or with a bracket that no bare key follows. */
const STARTS_AS_JSON = /^\s*([{[](?!\s*\w+:\s)|\/[/*])/;

/** The value in a file's text, which is JSON or YAML. */
export function parse(text: string, file: string): unknown {
  if (text.trim() === "") throw new DocumentError(file, "it is empty");
  try {
    const value = STARTS_AS_JSON.test(text) ? parseJSON(text, file) : parseYAML(text, file);
    assertWithinLimits(value, file);
    return value;
  } catch (error) {
    // A parser ran out of stack.
    throw error instanceof RangeError ? new DocumentError(file, TOO_DEEP_MESSAGE) : error;
  }
}

function parseJSON(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Editors allow comments and trailing commas, and this parser says where anything else is.
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    const [first] = errors;
    if (!first) return getNodeValue(tree!);
    if (/\.ya?ml$/i.test(file)) return parseYAML(text, file);
    const lines = text.slice(0, first.offset).split("\n");
    const cause = printParseErrorCode(first.error).replace(/\B(?=[A-Z])/g, " ").toLowerCase();
    throw new DocumentError(
      `${file}:${lines.length}:${lines.at(-1)!.length + 1}`,
      `it is not valid JSON: ${cause}`,
    );
  }
}

function parseYAML(text: string, file: string): unknown {
  // YAML 1.2, as the specification asks, so that `2024-01-01` and `no` stay text; and merge keys.
  const { merge } = (yaml as unknown as { types: { merge: yaml.Type } }).types;
  try {
    return yaml.load(text, { schema: yaml.CORE_SCHEMA.extend({ implicit: [merge] }) });
  } catch (error) {
    const { mark, reason = `${error}` } = error as yaml.YAMLException;
    const place = mark ? `${file}:${mark.line + 1}:${mark.column + 1}` : file;
    throw new DocumentError(place, `it is not valid YAML: ${reason}`, { cause: error });
  }
}

/** An alias shares its object, so a small file can stand for a vast or an endless one. */
function assertWithinLimits(root: unknown, file: string): void {
  const sizes = new Map<object, number>();
  let aliased = 0;
  const countValues = (value: unknown, depth: number): number => {
    if (typeof value !== "object" || value === null) return 1;
    if (depth > MAX_DEPTH) {
      throw new DocumentError(
        file,
        `${TOO_DEEP_MESSAGE}, or a YAML alias is inside its own anchor`,
      );
    }
    let size = sizes.get(value);
    if (size === undefined) {
      size = 1;
      for (const child of Object.values(value)) size += countValues(child, depth + 1);
      sizes.set(value, size);
    } else aliased += size;
    if (aliased > MAX_ALIASED_VALUES) {
      throw new DocumentError(
        file,
        `its YAML aliases repeat more than ${MAX_ALIASED_VALUES} values`,
      );
    }
    return size;
  };
  countValues(root, 1);
}
