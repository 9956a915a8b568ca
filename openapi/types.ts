// Hands the mended document to openapi-typescript. Its own entry point would read and check the document
// again, and its work for each `operationId` grows with their number, so its steps are called directly.
import * as compiler from "openapi-typescript";
import { spelledOut } from "./mend/compositions.ts";
import { replaceRecursiveLists } from "./mend/cycles.ts";
import { type Absent, twoWayNames, without } from "./mend/directions.ts";
import { type Carrier, type Document, mapValues, type Operation, type Schema } from "./model.ts";
import { hasType, mapInner, mapSchemas } from "./schemas.ts";

/** `paths`, `components` and the types that they refer to, as code. */
export function typesCode(document: Document): string {
  const source = sourceOf(document);
  const ctx = contextFor(source);
  const { paths, components, requestSchemas, ...lists } = source;
  const schemaCode = (name: string, schema: object): string =>
    codeOf(
      compiler.transformSchemaObject(schema as compiler.SchemaObject, { path: `#/${name}`, ctx }),
    );

  const declarations = [
    `export interface paths ${
      codeOf(compiler.transformPathsObject(paths as compiler.PathsObject, ctx))
    }`,
    `export interface components ${codeOf(compiler.transformComponentsObject(components, ctx))}`,
    ...Object.entries(lists).map(([name, list]) =>
      `export type ${name} = ${schemaCode(name, list)};`
    ),
  ];
  const names = Object.keys(requestSchemas);
  if (names.length > 0) {
    const members = schemaCode("requestSchemas", { properties: requestSchemas, required: names });
    declarations.push(
      `/** The schemas that differ in a request, by readOnly or writeOnly fields. */\nexport interface requestSchemas ${members}`,
    );
  }
  if (ctx.injectFooter.length > 0) declarations.push(codeOf(ctx.injectFooter));
  return declarations.map((code) => `${code}\n`).join("\n").replaceAll(PERCENT_IN_CODE, "%");
}

/** What openapi-typescript reads. A `$ref` such as `#/a/b` becomes the type `a["b"]`. */
interface Source {
  paths: Record<string, object>;
  components: Record<string, object>;
  requestSchemas: Record<string, Schema>;
  /** Type aliases, which unlike an interface's members may be lists of themselves. */
  [alias: `RecursiveList${number}`]: Schema;
}

function sourceOf({ operations, schemas, components }: Document): Source {
  const twoWay = twoWayNames(schemas);
  const aliases: Record<string, Schema> = {};

  const view = (absent: Absent, schema: Schema): Schema => {
    const refTo = (name: string): string => {
      const group = absent === "readOnly" && twoWay.has(name)
        ? "requestSchemas"
        : "components/schemas";
      return `#/${group}/${hidePercent(name).replaceAll("~", "~0").replaceAll("/", "~1")}`;
    };
    return linked(without(absent, spelledOut(schema, schemas), schemas), refTo);
  };
  const named = (absent: Absent, names: Iterable<string>): Record<string, Schema> =>
    Object.fromEntries(Array.from(names, (name) => {
      const schema = replaceRecursiveLists(name, schemas, (list) => {
        const alias = `RecursiveList${Object.keys(aliases).length + 1}`;
        aliases[alias] = view(absent, list);
        return { alias };
      });
      return [name, view(absent, schema)];
    }));
  const asSent = <T extends Carrier>(carrier: T): T =>
    mapSchemas(carrier, (schema) => view("readOnly", schema));
  const asReceived = (carrier: Carrier): Carrier =>
    mapSchemas(carrier, (schema) => view("writeOnly", schema));

  const paths: Source["paths"] = {};
  const sourceOfOperation = ({ notes, parameters, requestBody, responses }: Operation): object => ({
    ...notes,
    parameters: parameters.map((parameter) => ({
      ...asSent(parameter),
      name: hidePercent(parameter.name),
    })),
    requestBody: requestBody && asSent(requestBody),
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
function linked(given: Schema, refTo: (name: string) => string): Schema {
  const schema = mapInner(given, (inner) => linked(inner, refTo));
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

// openapi-typescript decodes names as parts of a URL, and throws on a lone `%`. So a private character
// stands in for it, which its printer escapes.
const PERCENT = "\ue025";
const PERCENT_IN_CODE = /\\uE025|\ue025/g;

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

function contextFor(source: Source): compiler.GlobalContext {
  const options = {
    silent: true,
    // A field with a default is as optional as any other.
    defaultNonNullable: false,
    // An object with no properties listed may have any.
    emptyObjectsUnknown: true,
  };
  // Every other option is off.
  return {
    ...options,
    // mend/compositions.ts has dealt with these.
    discriminators: { objects: {}, refsHandled: [] },
    injectFooter: [],
    resolve: ($ref: string) => compiler.resolveRef(source, $ref, options),
  } as unknown as compiler.GlobalContext;
}

function codeOf(node: Parameters<typeof compiler.astToString>[0]): string {
  return compiler.astToString(node).trimEnd();
}
