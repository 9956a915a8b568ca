// @ts-types="@types/js-yaml"
import yaml from "js-yaml";
import { getNodeValue, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { DocumentError } from "../model/document_error.ts";
import { MAX_ALIASED_VALUES, MAX_DEPTH } from "./limits.ts";

const TOO_DEEP_MESSAGE = `it is nested deeper than ${MAX_DEPTH} levels`;

/** A comment, or a bracket that is not followed by an unquoted key, as in YAML's flow style. */
const STARTS_AS_JSON = /^\s*([{[](?!\s*\w+:\s)|\/[/*])/;

/** Parses a file as JSON or YAML. */
export function parse(text: string, file: string): unknown {
  if (text.trim() === "") throw new DocumentError(file, "it is empty");
  try {
    const value = STARTS_AS_JSON.test(text) ? parseJSON(text, file) : parseYAML(text, file);
    assertWithinLimits(value, file);
    return value;
  } catch (error) {
    // A `RangeError` means that the parser overflowed the stack.
    throw error instanceof RangeError ? new DocumentError(file, TOO_DEEP_MESSAGE) : error;
  }
}

function parseJSON(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Fall back to JSONC, which allows comments and trailing commas, and reports error positions.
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
  // Use YAML 1.2, as OpenAPI specifies, so that `2024-01-01` and `no` stay strings. Add merge keys.
  const { merge } = (yaml as unknown as { types: { merge: yaml.Type } }).types;
  try {
    return yaml.load(text, { schema: yaml.CORE_SCHEMA.extend({ implicit: [merge] }) });
  } catch (error) {
    const { mark, reason = `${error}` } = error as yaml.YAMLException;
    const place = mark ? `${file}:${mark.line + 1}:${mark.column + 1}` : file;
    throw new DocumentError(place, `it is not valid YAML: ${reason}`, { cause: error });
  }
}

/** Guards against YAML bombs: aliases let a small file expand to a huge or infinite value. */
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
