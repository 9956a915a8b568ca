// Only a raw or multipart body can contain a file. Anywhere else, `format: binary` is a string.
import {
  type Document,
  mapValues,
  type Media,
  type Operation,
  type Schema,
  type SchemaContainer,
  STREAM_STATUS,
} from "../model/document.ts";
import {
  flattenSchema,
  getReferencedNames,
  isBinary,
  mapChildren,
  mapSchemas,
} from "../model/schemas.ts";
import { getBodyKind } from "./media_choices.ts";

/** Returns the document with `format: binary` removed wherever a file cannot be sent. */
export function normalizeBinary(document: Document): Document {
  const { operations, schemas, components } = document;
  const textSchemas: Schema[] = [];
  const fileSchemas: Schema[] = [];

  const normalizeTextSchema = (schema: Schema): Schema => {
    textSchemas.push(schema);
    return replaceBinaryWithString(schema, schemas);
  };
  const isTextual = (schema: Schema, type: string): boolean =>
    ["json", "form"].includes(getBodyKind(type, { schema }, schemas));
  const normalizeBodySchema = (schema: Schema, type: string): Schema => {
    if (isTextual(schema, type)) return normalizeTextSchema(schema);
    fileSchemas.push(schema);
    return schema;
  };
  const normalizeMedia = (media: Media, type: string): Media =>
    media.schema ? { ...media, schema: normalizeBodySchema(media.schema, type) } : media;
  const normalizeContainer = ({ content, headers, ...rest }: SchemaContainer): SchemaContainer => ({
    ...rest,
    ...content && { content: mapValues(content, normalizeMedia) },
    ...headers &&
      { headers: mapValues(headers, (header) => mapSchemas(header, normalizeTextSchema)) },
  });
  const normalized = operations.map((operation): Operation => ({
    ...operation,
    parameters: operation.parameters.map((parameter) => mapSchemas(parameter, normalizeTextSchema)),
    requestBody: operation.requestBody && normalizeContainer(operation.requestBody),
    // Only the default media type can make a named schema a file, so these are not recorded.
    requestBodies: operation.requestBodies &&
      mapValues(
        operation.requestBodies,
        (schema, type) => isTextual(schema, type) ? normalizeTextSchema(schema) : schema,
      ),
    // A stream's items are JSON, whatever the stream's own media type.
    responses: mapValues(
      operation.responses,
      (response, status) =>
        status === STREAM_STATUS
          ? mapSchemas(response, normalizeTextSchema)
          : normalizeContainer(response),
    ),
  }));

  // A named schema that is used both ways keeps its `Blob`s.
  const usedAsText = getReferencedNames(textSchemas, schemas);
  const usedAsFile = getReferencedNames(fileSchemas, schemas);
  const named = [...schemas].map(([name, schema]) =>
    [
      name,
      usedAsText.has(name) && !usedAsFile.has(name)
        ? replaceBinaryWithString(schema, schemas)
        : schema,
    ] as const
  );
  const normalizeSection = (section: string): Record<string, SchemaContainer> =>
    mapValues(
      components[section]!,
      (each) => mapSchemas(each, (schema) => replaceBinaryWithString(schema, schemas)),
    );
  return {
    operations: normalized,
    schemas: new Map(named),
    components: {
      ...components,
      parameters: normalizeSection("parameters"),
      headers: normalizeSection("headers"),
    },
  };
}

function replaceBinaryWithString(original: Schema, schemas: Map<string, Schema>): Schema {
  const schema = { ...original };
  if (schema.format === "binary") delete schema.format;
  // Inline the named schema, because it may have to stay a `Blob` for another use.
  if (schema.$ref !== undefined && isBinaryScalar(schema, schemas)) {
    const { $ref, ...annotations } = schema;
    return { ...replaceBinaryWithString(schemas.get($ref)!, schemas), ...annotations };
  }
  return mapChildren(schema, (child) => replaceBinaryWithString(child, schemas));
}

function isBinaryScalar(schema: Schema, schemas: Map<string, Schema>): boolean {
  const hasChildren = (subschema: Schema): boolean =>
    !!(subschema.properties ?? subschema.patternProperties ?? subschema.additionalProperties ??
      subschema.items ??
      subschema.prefixItems);
  return isBinary(schema, schemas) && !flattenSchema(schema, schemas).some(hasChildren);
}
