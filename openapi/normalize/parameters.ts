import type { Encoding, Operation, Parameter, Schema } from "../model/document.ts";
import type { FullRule, Style } from "../model/rules.ts";
import { containsObjects, flattenSchema, mayBeNested } from "../model/schemas.ts";
import type { LocalWarn } from "../model/warnings.ts";
import { getChoices, getPreferredChoices, STRING_SCHEMA } from "./media_choices.ts";

/** The styles that each location allows. The first is the default. */
export const STYLES_BY_LOCATION: Record<string, string[]> = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  header: ["simple"],
  cookie: ["form", "cookie"],
};
const IGNORED_HEADERS = ["accept", "content-type", "authorization"];

/** Returns the parameters that a call can send, and records their styles in `rule`. */
export function normalizeParameters(
  operation: Operation,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: LocalWarn,
): Parameter[] {
  return getSupportedParameters(operation, warn).map((parameter) =>
    normalizeParameter(parameter, rule, schemas, warn)
  );
}

function getSupportedParameters({ path, parameters }: Operation, warn: LocalWarn): Parameter[] {
  const inPath = new Set(Array.from(path.matchAll(/{([^}]+)}/g), ([, name]) => name!));
  const supported = parameters.filter(({ name, in: location }) => {
    if (location === "header") return !IGNORED_HEADERS.includes(name.toLowerCase());
    if (location === "path" ? inPath.has(name) : Object.hasOwn(STYLES_BY_LOCATION, location)) {
      return true;
    }
    warn(
      location === "path" ? "parameter not in the path" : "parameter's location",
      `the parameter "${name}" is left out: ${
        location === "path" ? "the path has no such name" : `"in: ${location}" is not supported`
      }`,
    );
    return false;
  });
  for (const name of inPath) {
    if (supported.some((parameter) => parameter.in === "path" && parameter.name === name)) continue;
    warn(
      "name with no parameter",
      `"${name}" in the path has no parameter, so it is taken as a string`,
    );
    supported.push({ name, in: "path", schema: STRING_SCHEMA });
  }
  return supported;
}

function normalizeParameter(
  parameter: Parameter,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: LocalWarn,
): Parameter {
  const { content, ...rest } = parameter;
  const { name, in: location } = parameter;
  const offered = getChoices(content ?? {}, schemas);
  const [choice] = getPreferredChoices(offered, [["json"], ["form", "multipart", "text", "blob"]]);
  if (choice) {
    if (choice.kind !== "json") return { ...rest, schema: STRING_SCHEMA };
    rule.fields.push({
      location,
      name,
      style: { contentType: "application/json" },
      isNested: false,
    });
    return { ...rest, schema: choice.media.schema ?? {} };
  }
  const isNested = !!parameter.schema && mayBeNested(parameter.schema, schemas);
  const style = toStyle(parameter, name, STYLES_BY_LOCATION[location]!, isNested, warn);
  const isObjectArray = flattenSchema(parameter.schema, schemas).some(({ items }) =>
    containsObjects(items, schemas)
  );
  if (isObjectArray && style.style !== "deepObject") {
    warn(
      "list of objects",
      `"${name}" is a list of objects, which its style cannot write; a call with one is refused`,
    );
  }
  if (location === "path" && parameter["x-multi-segment"] === true) style.multiSegment = true;
  // Every query style serializes a scalar the same way.
  const { style: _, ...scalarStyle } = style;
  rule.fields.push({
    location,
    name,
    style: isNested || location !== "query" ? style : scalarStyle,
    isNested,
  });
  return rest;
}

/** Returns a style without its default settings. The first of `allowed` is the default style. */
export function toStyle(
  encoding: Encoding,
  name: string,
  allowed: string[],
  isNested: boolean,
  warn: LocalWarn,
): Style {
  let { style = allowed[0]! } = encoding;
  if (!allowed.includes(style)) {
    warn("style", `"${name}" cannot have the style ${style} there, so it has ${allowed[0]}`);
    style = allowed[0]!;
  }
  const explodesByDefault = style === "form" || style === "cookie";
  const differs = isNested && style !== "deepObject" && encoding.explode === !explodesByDefault;
  return {
    ...style !== allowed[0] && { style },
    ...differs && { explode: !explodesByDefault },
    ...encoding.allowReserved === true && { allowReserved: true },
  };
}
