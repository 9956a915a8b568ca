// The parsed document. All of its files are merged, and every `$ref` is inlined except those to
// schemas. The reader has validated these shapes, and dropped the members that the generator does
// not use.

/** A JSON Schema. A `$ref` is the name of one of the document's `schemas`. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  contentEncoding?: string;
  /** Whether the generator added this schema, for a Swagger download that declares none. */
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
  /** The schema of a string's content, once that is parsed. */
  contentSchema?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  /** On a part of an `allOf`: the path of each property that a later part overrides. */
  overridden?: string[][];
  /** The index signature's key type as TypeScript code, if it is not `string`. */
  keyType?: string;
  /** `defaultMapping` and the values of `mapping` are schema names, like `$ref`. */
  discriminator?: {
    propertyName: string;
    mapping?: Record<string, string>;
    defaultMapping?: string;
    /** Whether a broken `mapping` entry was dropped, so that a member's tag may be unknown. */
    isMappingIncomplete?: boolean;
  };
  /** The name of the type alias that replaces a recursive array. */
  alias?: string;
  [annotation: string]: unknown;
}

/** How a parameter or a form field is serialized. */
export interface Encoding {
  style?: string;
  explode?: boolean;
  allowReserved?: boolean;
  contentType?: string;
  /** Whether a multipart part declares headers, which are not supported. */
  hasHeaders?: boolean;
  [other: string]: unknown;
}

/** The description of a body under one media type. */
export interface Media {
  schema?: Schema;
  /** The schema of one item, if the body is a stream. */
  itemSchema?: Schema;
  encoding?: Record<string, Encoding>;
  /** Whether the document is OpenAPI 3.0. It is not set for Swagger. */
  isBefore31?: boolean;
  /** Whether the document is OpenAPI 3.0 or 3.1. It is not set for Swagger. */
  isBefore32?: boolean;
  [other: string]: unknown;
}

/** An object that may contain schemas: a request body, a response, a parameter or a header. */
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

/** The key in `responses` under which the generator declares the items of a stream. */
export const STREAM_STATUS = "stream";

export interface Operation {
  path: string;
  method: string;
  /** Includes the path item's parameters. */
  parameters: Parameter[];
  requestBody?: SchemaContainer | undefined;
  /** Set by normalization if a call can choose a `contentType`: the body's schema for each. */
  requestBodies?: Record<string, Schema> | undefined;
  responses: Record<string, SchemaContainer>;
  /** `summary`, `description` and `deprecated`, which become the doc comment. */
  annotations: Record<string, unknown>;
}

export interface Document {
  operations: Operation[];
  schemas: Map<string, Schema>;
  /** The components other than schemas, by section (such as `responses`) and then by name. */
  components: Record<string, Record<string, SchemaContainer>>;
}

/** Returns a label for warnings, such as `GET /orders`. */
export function formatOperation({ method, path }: Pick<Operation, "method" | "path">): string {
  return `${method.toUpperCase()} ${path}`;
}

/** Returns a copy of a record with `transform` applied to each value. */
export function mapValues<T, U>(
  record: Record<string, T>,
  transform: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, transform(value, key)]),
  );
}
