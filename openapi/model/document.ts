// A document once it has been read: one file, in which only schemas are still referred to. Reading has
// checked these shapes, and has dropped the members that nothing here uses.

/** A JSON Schema. A `$ref` is the name of one of the document's `schemas`. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  contentEncoding?: string;
  /** Whether the generator supplied it, for a Swagger download that has no schema. */
  isImplicit?: boolean;
  nullable?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  required?: string[];
  enum?: unknown[];
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  /** Beside `prefixItems`, it describes the items after those. */
  items?: Schema;
  prefixItems?: Schema[];
  /** What a string holds, once it is parsed. */
  contentSchema?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  /** On a part of an `allOf`: the path of each property that a later part overrides. */
  overridden?: string[][];
  /** The type of the keys that `additionalProperties` applies to, as code, where that is not `string`. */
  keyType?: string;
  /** `defaultMapping` and the values of `mapping` are names, as a `$ref` is. */
  discriminator?: {
    propertyName: string;
    mapping?: Record<string, string>;
    defaultMapping?: string;
    /** Whether a mapping was left out, so that a member may have a value that is not known. */
    isMappingIncomplete?: boolean;
  };
  [annotation: string]: unknown;
}

/** How a parameter or a form's field is written. */
export interface Encoding {
  style?: string;
  explode?: boolean;
  allowReserved?: boolean;
  contentType?: string;
  [other: string]: unknown;
}

export interface Media {
  schema?: Schema;
  /** One item, where the body is a stream of them. */
  itemSchema?: Schema;
  encoding?: Record<string, Encoding>;
  [other: string]: unknown;
}

/** A request's body, a response, a parameter or a header: whatever may hold schemas. */
export interface SchemaContainer {
  schema?: Schema;
  content?: Record<string, Media>;
  headers?: Record<string, SchemaContainer>;
  required?: boolean;
  [other: string]: unknown;
}

export interface Parameter extends SchemaContainer, Encoding {
  name: string;
  in: string;
}

export interface Operation {
  path: string;
  method: string;
  /** The path's own are among them. */
  parameters: Parameter[];
  requestBody?: SchemaContainer | undefined;
  /** Once it is mended: each media type that a call may name, where there are several. */
  requestBodies?: Record<string, Schema> | undefined;
  responses: Record<string, SchemaContainer>;
  /** Its summary, its description and whether it is deprecated. */
  annotations: Record<string, unknown>;
}

export interface Document {
  operations: Operation[];
  schemas: Map<string, Schema>;
  /** The components other than schemas, by kind and then by name. */
  components: Record<string, Record<string, SchemaContainer>>;
}

/** `GET /orders`, for a warning. */
export function formatOperation({ method, path }: Pick<Operation, "method" | "path">): string {
  return `${method.toUpperCase()} ${path}`;
}

/** A record with `change` applied to each value. */
export function mapValues<T, U>(
  record: Record<string, T>,
  transform: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, transform(value, key)]),
  );
}
