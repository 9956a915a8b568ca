// Only a body of bytes or of multipart can carry a file. Anywhere else, a binary value is a string.
import {
  type Carrier,
  type Document,
  mapValues,
  type Media,
  type Operation,
  type Schema,
} from "../model/document.ts";
import { facetsOf, isBinary, mapDeep, mapInner, mapSchemas } from "../model/schemas.ts";
import { kindOf } from "./media_choices.ts";

/** The document with those values as strings. */
export function withBinaryTextAsStrings(document: Document): Document {
  const { operations, schemas, components } = document;
  const [inText, inFiles] = [new Set<string>(), new Set<string>()];

  const asText = (schema: Schema): Schema => {
    addNames(schema, inText);
    return asStrings(schema, schemas);
  };
  const isTextual = (schema: Schema, type: string): boolean =>
    ["json", "form"].includes(kindOf(type, { schema }, schemas));
  const asBody = (schema: Schema, type: string): Schema => {
    if (isTextual(schema, type)) return asText(schema);
    addNames(schema, inFiles);
    return schema;
  };
  const mendMedia = (media: Media, type: string): Media =>
    media.schema ? { ...media, schema: asBody(media.schema, type) } : media;
  const mend = ({ content, headers, ...rest }: Carrier): Carrier => ({
    ...rest,
    ...content && { content: mapValues(content, mendMedia) },
    ...headers && { headers: mapValues(headers, (header) => mapSchemas(header, asText)) },
  });
  const mended = operations.map((operation): Operation => ({
    ...operation,
    parameters: operation.parameters.map((parameter) => mapSchemas(parameter, asText)),
    requestBody: operation.requestBody && mend(operation.requestBody),
    // The default's type decides for a named schema, so these make none a file.
    requestBodies: operation.requestBodies &&
      mapValues(
        operation.requestBodies,
        (schema, type) => isTextual(schema, type) ? asText(schema) : schema,
      ),
    // A stream's items are JSON, whatever the stream's own media type.
    responses: mapValues(
      operation.responses,
      (response, status) => status === "stream" ? mapSchemas(response, asText) : mend(response),
    ),
  }));
  // Iterating over a Set also visits what is added to it meanwhile.
  for (const names of [inText, inFiles]) {
    for (const name of names) addNames(schemas.get(name)!, names);
  }

  const named = [...schemas].map(([name, schema]) =>
    [name, inText.has(name) && !inFiles.has(name) ? asStrings(schema, schemas) : schema] as const
  );
  const asTexts = (kind: string): Record<string, Carrier> =>
    mapValues(
      components[kind]!,
      (each) => mapSchemas(each, (schema) => asStrings(schema, schemas)),
    );
  return {
    operations: mended,
    schemas: new Map(named),
    components: { ...components, parameters: asTexts("parameters"), headers: asTexts("headers") },
  };
}

function addNames(schema: Schema, names: Set<string>): void {
  mapDeep(schema, (each) => {
    if (each.$ref !== undefined) names.add(each.$ref);
    return each;
  });
}

function asStrings({ ...schema }: Schema, schemas: Map<string, Schema>): Schema {
  if (schema.format === "binary") delete schema.format;
  // The named schema of a file may be a real one elsewhere, so it is written out here.
  if (schema.$ref !== undefined && isFileAlone(schema, schemas)) {
    const { $ref, ...notes } = schema;
    return { ...asStrings(schemas.get($ref)!, schemas), ...notes };
  }
  return mapInner(schema, (inner) => asStrings(inner, schemas));
}

function isFileAlone(schema: Schema, schemas: Map<string, Schema>): boolean {
  const holdsOthers = (facet: Schema): boolean =>
    !!(facet.properties ?? facet.patternProperties ?? facet.additionalProperties ?? facet.items ??
      facet.prefixItems);
  return isBinary(schema, schemas) && !facetsOf(schema, schemas).some(holdsOthers);
}
