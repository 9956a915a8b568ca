import type { Encoding, Operation, Parameter, Schema } from "../model/document.ts";
import type { FullRule, Style } from "../model/rules.ts";
import { facetsOf, holdsObjects, mayBeNested } from "../model/schemas.ts";
import type { WarnHere } from "../model/warnings.ts";
import { preferred, TEXT } from "./media_choices.ts";

/** The styles that each location allows, the default first. */
export const STYLES: Record<string, string[]> = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  header: ["simple"],
  cookie: ["form", "cookie"],
};
const IGNORED_HEADERS = ["accept", "content-type", "authorization"];

/** The parameters that a call can send. Their styles go into `rule`. */
export function mendParameters(
  operation: Operation,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: WarnHere,
): Parameter[] {
  return usableParameters(operation, warn).map((parameter) =>
    mendParameter(parameter, rule, schemas, warn)
  );
}

function usableParameters({ path, parameters }: Operation, warn: WarnHere): Parameter[] {
  const inPath = new Set(Array.from(path.matchAll(/{([^}]+)}/g), ([, name]) => name!));
  const usable = parameters.filter(({ name, in: location }) => {
    if (location === "header") return !IGNORED_HEADERS.includes(name.toLowerCase());
    if (location === "path" ? inPath.has(name) : Object.hasOwn(STYLES, location)) return true;
    warn(
      location === "path" ? "parameter not in the path" : "parameter's location",
      `the parameter "${name}" is left out: ${
        location === "path" ? "the path has no such name" : `"in: ${location}" is not supported`
      }`,
    );
    return false;
  });
  for (const name of inPath) {
    if (usable.some((parameter) => parameter.in === "path" && parameter.name === name)) continue;
    warn(
      "name with no parameter",
      `"${name}" in the path has no parameter, so it is taken as a string`,
    );
    usable.push({ name, in: "path", schema: TEXT });
  }
  return usable;
}

function mendParameter(
  parameter: Parameter,
  rule: FullRule,
  schemas: Map<string, Schema>,
  warn: WarnHere,
): Parameter {
  const { content, ...rest } = parameter;
  const { name, in: location } = parameter;
  const [own] = preferred(
    content ?? {},
    [["json"], ["form", "multipart", "text", "blob"]],
    schemas,
  );
  if (own) {
    if (own.kind !== "json") return { ...rest, schema: TEXT };
    rule.fields.push({
      location,
      name,
      style: { contentType: "application/json" },
      isNested: false,
    });
    return { ...rest, schema: own.media.schema ?? {} };
  }
  const isNested = !!parameter.schema && mayBeNested(parameter.schema, schemas);
  const style = styleOf(parameter, name, STYLES[location]!, isNested, warn);
  const listsObjects = facetsOf(parameter.schema, schemas).some(({ items }) =>
    holdsObjects(items, schemas)
  );
  if (listsObjects && style.style !== "deepObject") {
    warn(
      "list of objects",
      `"${name}" is a list of objects, which its style cannot write; a call with one is refused`,
    );
  }
  if (location === "path" && parameter["x-multi-segment"] === true) style.multiSegment = true;
  // A lone value is written alike in each style of a query.
  const { style: _, ...forLoneValue } = style;
  rule.fields.push({
    location,
    name,
    style: isNested || location !== "query" ? style : forLoneValue,
    isNested,
  });
  return rest;
}

/** A style without what is the default anyway. `allowed` starts with the default one. */
export function styleOf(
  encoding: Encoding,
  name: string,
  allowed: string[],
  isNested: boolean,
  warn: WarnHere,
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
