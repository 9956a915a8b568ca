// Rewrites the mended document in the form that openapi-typescript reads.
import {
  type Carrier,
  type Document,
  mapValues,
  type Operation,
  type Schema,
} from "../model/document.ts";
import { pointerStep } from "../model/json_pointer.ts";
import { hasType, mapInner, mapSchemas } from "../model/schemas.ts";
import { spelledOut } from "../normalize/compositions.ts";
import { replaceRecursiveLists } from "../normalize/cycles.ts";
import { usersByName } from "../normalize/dependents.ts";
import { type Absent, twoWayNames, without } from "../normalize/read_write_only.ts";
import { overriddenType, restType, signatureType } from "./custom_types.ts";

/** What openapi-typescript reads. A `$ref` such as `#/a/b` becomes the type `a["b"]`. */
export interface Source {
  /** An operation's `requestBodies` is ours, and is a schema with a property for each media type. */
  paths: Record<string, Record<string, { requestBodies?: Schema | undefined }>>;
  components: Record<string, object>;
  requestSchemas: Record<string, Schema>;
  /** Type aliases, which unlike an interface's members may be lists of themselves. */
  [alias: `RecursiveList${number}`]: Schema;
}

export function sourceOf(document: Document): Source {
  const { operations, schemas, components } = document;
  const usersOf = usersByName(document);
  const twoWay = twoWayNames(schemas);
  const aliases: Record<string, Schema> = {};

  const view = (absent: Absent, schema: Schema, users: Schema[] = []): Schema => {
    const refTo = (name: string): string => {
      const group = absent === "readOnly" && twoWay.has(name)
        ? "requestSchemas"
        : "components/schemas";
      return `#/${group}/${pointerStep(hidePercent(name))}`;
    };
    return linked(
      without(absent, spelledOut(schema, schemas, { around: [], users }), schemas),
      refTo,
    );
  };
  const named = (absent: Absent, names: Iterable<string>): Record<string, Schema> =>
    Object.fromEntries(Array.from(names, (name) => {
      const schema = replaceRecursiveLists(name, schemas, (list) => {
        const alias = `RecursiveList${Object.keys(aliases).length + 1}`;
        aliases[alias] = view(absent, list);
        return { alias };
      });
      return [name, view(absent, schema, usersOf.get(name))];
    }));
  const asSent = <T extends Carrier>(carrier: T): T =>
    mapSchemas(carrier, (schema) => view("readOnly", schema));
  const asReceived = (carrier: Carrier): Carrier =>
    mapSchemas(carrier, (schema) => view("writeOnly", schema));

  const paths: Source["paths"] = {};
  const sourceOfOperation = (
    { notes, parameters, requestBody, requestBodies, responses }: Operation,
  ): object => ({
    ...notes,
    parameters: parameters.map((parameter) => ({
      ...asSent(parameter),
      name: hidePercent(parameter.name),
    })),
    requestBody: requestBody && asSent(requestBody),
    requestBodies: requestBodies && {
      properties: mapValues(requestBodies, (schema) => view("readOnly", schema)),
      required: Object.keys(requestBodies).map(hidePercent),
    },
    responses: mapValues(responses, asReceived),
  });
  for (const operation of operations) {
    paths[operation.path] = {
      ...paths[operation.path],
      [operation.method]: sourceOfOperation(operation),
    };
  }
  const others = mapValues(
    components,
    (byName, kind) =>
      mapValues(byName, kind === "parameters" || kind === "requestBodies" ? asSent : asReceived),
  );
  return withKeysHidden({
    paths,
    components: { schemas: named("writeOnly", schemas.keys()), ...others },
    requestSchemas: named("readOnly", [...schemas.keys()].filter((name) => twoWay.has(name))),
    ...aliases,
  }) as Source;
}

/** A schema whose `$ref`s point to types: a named schema's, an alias, or `Blob`. */
function linked({ overridden, ...given }: Schema, refTo: (name: string) => string): Schema {
  if (overridden) return overriddenType(linked(given, refTo), toKeyTree(overridden));
  const schema = withRestElement(mapInner(given, (inner) => linked(inner, refTo)));
  if (schema.keyType) return signatureType(schema.keyType, schema.additionalProperties!);
  const { $ref, alias, required, ...rest } = schema;
  const own = { ...rest, ...required && { required: required.map(hidePercent) } };
  if (alias) return { $ref: `#/${alias}` };
  if ($ref !== undefined) {
    // Since OpenAPI 3.1, what stands beside a `$ref` counts too.
    const reference = { $ref: refTo($ref) };
    return own.properties || own.nullable
      ? { ...own, allOf: [reference, ...own.allOf ?? []] }
      : { ...own, ...reference };
  }
  if (schema.format !== "binary") return own;
  const { type: _, ...notes } = own;
  return {
    ...notes,
    nullable: own.nullable || hasType(schema, "null"),
    allOf: [{ $ref: "#/Blob" }],
  };
}

/** openapi-typescript ignores `items` beside `prefixItems`. `items: false` allows no more items. */
function withRestElement(schema: Schema): Schema {
  const { prefixItems, items } = schema;
  if (!prefixItems || !items || items.enum?.length === 0) return schema;
  return { ...schema, prefixItems: [...prefixItems, restType(items)] };
}

/** Paths of properties as one object type that has `true` at the end of each. */
function toKeyTree(paths: string[][]): Schema {
  if (paths.some((path) => path.length === 0)) return { const: true };
  const names = [...new Set(paths.map(([name]) => name!))];
  const getTree = (name: string): Schema =>
    toKeyTree(paths.filter(([first]) => first === name).map((path) => path.slice(1)));
  return {
    properties: Object.fromEntries(names.map((name) => [name, getTree(name)])),
    required: names.map(hidePercent),
  };
}

// openapi-typescript decodes names as parts of a URL, and throws on a lone `%`. So a private character
// stands in for it, which its printer escapes.
const PERCENT = "\ue025";
const PERCENT_IN_CODE = /\\uE025|\ue025/g;

/** The compiler's output, with each `%` back in its place. */
export function showPercent(code: string): string {
  return code.replaceAll(PERCENT_IN_CODE, "%");
}

function hidePercent(name: string): string {
  return name.replaceAll("%", PERCENT);
}

function withKeysHidden(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withKeysHidden);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [hidePercent(key), withKeysHidden(member)]),
  );
}
