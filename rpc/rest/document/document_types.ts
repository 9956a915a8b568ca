// The parts of OpenAPI 3.1 that `openapiDocument` writes. They are mutable and open, so that an app can edit
// the document before serving it.

/** An OpenAPI 3.1 document. */
export type OpenAPIDocument = {
  openapi: string;
  info: { title: string; version: string; [field: string]: unknown };
  servers: { url: string; [field: string]: unknown }[];
  tags?: { name: string; [field: string]: unknown }[];
  /** By path, and then by method in lower case. */
  paths: Record<string, Record<string, OpenAPIOperation>>;
  components: {
    schemas: Record<string, Record<string, unknown>>;
    securitySchemes?: Record<string, Record<string, unknown>>;
    [field: string]: unknown;
  };
  [field: string]: unknown;
};

/** An operation of an {@linkcode OpenAPIDocument}. */
export type OpenAPIOperation = {
  operationId: string;
  summary: string;
  description?: string;
  tags: string[];
  deprecated?: boolean;
  security: Record<string, string[]>[];
  parameters?: OpenAPIParameter[];
  requestBody?: { required: boolean; content: OpenAPIContent };
  responses: Record<string, OpenAPIResponse>;
  [field: string]: unknown;
};

/** @internal */
export type OpenAPIParameter = {
  name: string;
  in: "path" | "query" | "header" | "cookie";
  required?: boolean;
  schema?: Record<string, unknown>;
  [field: string]: unknown;
};

/** @internal */
export type OpenAPIResponse = {
  description: string;
  content?: OpenAPIContent;
  [field: string]: unknown;
};

/** @internal */
export type OpenAPIContent = Record<
  string,
  { schema: Record<string, unknown>; [field: string]: unknown }
>;
