// Only a raw or multipart body can contain a file. Anywhere else, `format: binary` is a string.
import {
  type Document,
  mapValues,
  type Media,
  type Operation,
  type Schema,
  type SchemaContainer,
} from "../model/document.ts";
import { flattenSchema, isBinary, mapChildren, mapDeep, mapSchemas } from "../model/schemas.ts";
import { getBodyKind } from "./media_choices.ts";

/** Returns the document with `format: binary` removed wherever a file cannot be sent. */
export function normalizeBinary(document: Document): Document {
  const { operations, schemas, components } = document;
  const [usedAsText, usedAsFile] = [new Set<string>(), new Set<string>()];

  const normalizeTextSchema = (schema: Schema): Schema => {
    addNames(schema, usedAsText);
    return replaceBinaryWithString(schema, schemas);
  };
  const isTextual = (schema: Schema, type: string): boolean =>
    ["json", "form"].includes(getBodyKind(type, { schema }, schemas));
  const normalizeBodySchema = (schema: Schema, type: string): Schema => {
    if (isTextual(schema, type)) return normalizeTextSchema(schema);
    addNames(schema, usedAsFile);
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
        status === "stream"
          ? mapSchemas(response, normalizeTextSchema)
          : normalizeContainer(response),
    ),
  }));
  // Iterating over a Set also visits what is added to it meanwhile.
  for (const names of [usedAsText, usedAsFile]) {
    for (const name of names) addNames(schemas.get(name)!, names);
  }

  const named = [...schemas].map(([name, schema]) =>
    [
      name,
      usedAsText.has(name) && !usedAsFile.has(name)
        ? replaceBinaryWithString(schema, schemas)
        : schema,
    ] as const
  );
  const normalizeSection = (kind: string): Record<string, SchemaContainer> =>
    mapValues(
      components[kind]!,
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

function addNames(schema: Schema, names: Set<string>): void {
  mapDeep(schema, (each) => {
    if (each.$ref !== undefined) names.add(each.$ref);
    return each;
  });
}

function replaceBinaryWithString({ ...schema }: Schema, schemas: Map<string, Schema>): Schema {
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
