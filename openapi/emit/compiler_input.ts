// Converts the normalized document to the input of openapi-typescript.
import {
  type Document,
  mapValues,
  type Operation,
  type Schema,
  type SchemaContainer,
} from "../model/document.ts";
import { escapePointerSegment } from "../model/json_pointer.ts";
import { hasType, mapChildren, mapSchemas } from "../model/schemas.ts";
import { normalizeCompositions } from "../normalize/compositions.ts";
import { replaceRecursiveArrays } from "../normalize/cycles.ts";
import { getDependentsByName } from "../normalize/dependents.ts";
import {
  type AccessFlag,
  getDirectionalNames,
  omitFlaggedProperties,
} from "../normalize/read_write_only.ts";
import { createOverriddenSchema, createRestSchema, createSignatureSchema } from "./custom_types.ts";

/** The input of openapi-typescript. A `$ref` such as `#/a/b` becomes the type `a["b"]`. */
export interface CompilerInput {
  /** `requestBodies` is our extension: a schema with a property for each media type. */
  paths: Record<string, Record<string, { requestBodies?: Schema | undefined }>>;
  components: Record<string, object>;
  requestSchemas: Record<string, Schema>;
  /** Type aliases, which can be arrays of themselves, unlike an interface's members. */
  [alias: `RecursiveList${number}`]: Schema;
}

export function toCompilerInput(document: Document): CompilerInput {
  const { operations, schemas, components } = document;
  const dependentsByName = getDependentsByName(document);
  const directional = getDirectionalNames(schemas);
  const aliases: Record<string, Schema> = {};

  const convert = (omitted: AccessFlag, schema: Schema, dependents: Schema[] = []): Schema => {
    const toPointer = (name: string): string => {
      const group = omitted === "readOnly" && directional.has(name)
        ? "requestSchemas"
        : "components/schemas";
      return `#/${group}/${escapePointerSegment(escapePercent(name))}`;
    };
    return linkReferences(
      omitFlaggedProperties(
        omitted,
        normalizeCompositions(schema, schemas, { ancestors: [], dependents }),
        schemas,
      ),
      toPointer,
    );
  };
  const convertNamed = (omitted: AccessFlag, names: Iterable<string>): Record<string, Schema> =>
    Object.fromEntries(Array.from(names, (name) => {
      const schema = replaceRecursiveArrays(name, schemas, (list) => {
        const alias = `RecursiveList${Object.keys(aliases).length + 1}`;
        aliases[alias] = convert(omitted, list);
        return { alias };
      });
      return [name, convert(omitted, schema, dependentsByName.get(name))];
    }));
  const convertForRequest = <T extends SchemaContainer>(container: T): T =>
    mapSchemas(container, (schema) => convert("readOnly", schema));
  const convertForResponse = (container: SchemaContainer): SchemaContainer =>
    mapSchemas(container, (schema) => convert("writeOnly", schema));

  const paths: CompilerInput["paths"] = {};
  const convertOperation = (
    { annotations, parameters, requestBody, requestBodies, responses }: Operation,
  ): object => ({
    ...annotations,
    parameters: parameters.map((parameter) => ({
      ...convertForRequest(parameter),
      name: escapePercent(parameter.name),
    })),
    requestBody: requestBody && convertForRequest(requestBody),
    requestBodies: requestBodies && {
      properties: mapValues(requestBodies, (schema) => convert("readOnly", schema)),
      required: Object.keys(requestBodies).map(escapePercent),
    },
    responses: mapValues(responses, convertForResponse),
  });
  for (const operation of operations) {
    paths[operation.path] = {
      ...paths[operation.path],
      [operation.method]: convertOperation(operation),
    };
  }
  const others = mapValues(
    components,
    (byName, section) =>
      mapValues(
        byName,
        section === "parameters" || section === "requestBodies"
          ? convertForRequest
          : convertForResponse,
      ),
  );
  return escapePercentInKeys({
    paths,
    components: { schemas: convertNamed("writeOnly", schemas.keys()), ...others },
    requestSchemas: convertNamed(
      "readOnly",
      [...schemas.keys()].filter((name) => directional.has(name)),
    ),
    ...aliases,
  }) as CompilerInput;
}

/**
 * Points each `$ref` at a TypeScript type: a named schema, an alias or `Blob`. Also converts the
 * schemas that need a custom type.
 */
function linkReferences(
  { overridden, ...original }: Schema,
  toPointer: (name: string) => string,
): Schema {
  if (overridden) {
    return createOverriddenSchema(linkReferences(original, toPointer), toKeyTree(overridden));
  }
  const schema = addRestElement(mapChildren(original, (child) => linkReferences(child, toPointer)));
  if (schema.keyType) return createSignatureSchema(schema.keyType, schema.additionalProperties!);
  const { $ref, alias, required, ...rest } = schema;
  const own = { ...rest, ...required && { required: required.map(escapePercent) } };
  if (alias) return { $ref: `#/${alias}` };
  if ($ref !== undefined) {
    // Since OpenAPI 3.1, the siblings of a `$ref` apply too.
    const reference = { $ref: toPointer($ref) };
    return own.properties || own.nullable
      ? { ...own, allOf: [reference, ...own.allOf ?? []] }
      : { ...own, ...reference };
  }
  if (schema.format !== "binary") return own;
  const { type: _, ...annotations } = own;
  return {
    ...annotations,
    nullable: own.nullable || hasType(schema, "null"),
    allOf: [{ $ref: "#/Blob" }],
  };
}

/** openapi-typescript ignores `items` beside `prefixItems`. `items: false` allows no more items. */
function addRestElement(schema: Schema): Schema {
  const { prefixItems, items } = schema;
  if (!prefixItems || !items || items.enum?.length === 0) return schema;
  return { ...schema, prefixItems: [...prefixItems, createRestSchema(items)] };
}

/** Converts property paths to the schema of one nested object type, with `true` at each leaf. */
function toKeyTree(paths: string[][]): Schema {
  if (paths.some((path) => path.length === 0)) return { const: true };
  const names = [...new Set(paths.map(([name]) => name!))];
  const getTree = (name: string): Schema =>
    toKeyTree(paths.filter(([first]) => first === name).map((path) => path.slice(1)));
  return {
    properties: Object.fromEntries(names.map((name) => [name, getTree(name)])),
    required: names.map(escapePercent),
  };
}

// openapi-typescript URL-decodes names, and throws on a lone `%`. So `%` is replaced with a
// private-use character, which the printer may write as an escape.
const PERCENT_PLACEHOLDER = "\ue025";
const PRINTED_PLACEHOLDER = /\\uE025|\ue025/g;

/** Replaces each placeholder in the emitted code with `%`. */
export function restorePercent(code: string): string {
  return code.replaceAll(PRINTED_PLACEHOLDER, "%");
}

function escapePercent(name: string): string {
  return name.replaceAll("%", PERCENT_PLACEHOLDER);
}

function escapePercentInKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(escapePercentInKeys);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [escapePercent(key), escapePercentInKeys(member)]),
  );
}
