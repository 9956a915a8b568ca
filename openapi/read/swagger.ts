import { upgradeFromTwoToThree } from "@scalar/openapi-upgrader/2.0-to-3.0";
import type { Encoding, Operation, Parameter, SchemaContainer } from "../model/document.ts";
import { mentionsJSON } from "../model/media_types.ts";
import { hasType } from "../model/schemas.ts";
import type { LocalWarn } from "../model/warnings.ts";

/** The `style` and `explode` of an array field, by Swagger's `collectionFormat`. */
const STYLES_BY_COLLECTION_FORMAT: Record<string, Encoding> = {
  csv: { style: "form", explode: false },
  multi: { style: "form", explode: true },
  ssv: { style: "spaceDelimited", explode: false },
  pipes: { style: "pipeDelimited", explode: false },
};

/**
 * Converts a Swagger 2.0 operation to OpenAPI 3.0. Each is passed to the upgrader separately, with
 * its own `consumes` and `produces`.
 */
export function upgradeOperation(
  operation: Operation,
  consumes: string[] | undefined,
  produces: string[] | undefined,
  warn: LocalWarn,
): Operation {
  const arrayParameters = operation.parameters.filter(({ schema, in: location }) =>
    location !== "body" && schema && hasType(schema, "array")
  );
  for (const { name, in: location, collectionFormat = "csv" } of arrayParameters) {
    const isKnown = collectionFormat === "csv" ||
      (["query", "formData"].includes(location) &&
        Object.hasOwn(STYLES_BY_COLLECTION_FORMAT, `${collectionFormat}`));
    if (!isKnown) {
      warn(
        "collectionFormat",
        `"${name}" has the collectionFormat ${collectionFormat}, which is not honoured`,
      );
    }
  }

  // Clone, because the upgrader mutates its input. It also needs `type` to choose an array's style.
  const { parameters, responses } = structuredClone(operation);
  // Many documents declare a download's media type but no schema.
  const isDownload = operation.method === "get" && produces?.length &&
    !produces.some((type) => mentionsJSON(type) || type.includes("*"));
  if (isDownload && responses[200]) responses[200].schema ??= { type: "string", isImplicit: true };
  const typed = parameters.map((parameter) =>
    parameter.in === "body" ? parameter : { ...parameter, type: parameter.schema?.type }
  );
  const { paths } = upgradeFromTwoToThree({
    swagger: "2.0",
    consumes: consumes?.length ? consumes : undefined,
    produces: produces?.length ? produces : undefined,
    paths: { "/": { post: { parameters: typed, responses } } },
  }) as { paths: { "/": { post: Partial<Operation> } } };
  const upgraded = {
    ...operation,
    ...paths["/"].post,
    parameters: paths["/"].post.parameters ?? [],
  };

  const fields = operation.parameters.filter((parameter) => parameter.in === "formData");
  return fields.length === 0
    ? upgraded
    : { ...upgraded, requestBody: buildFormBody(fields, arrayParameters, consumes ?? []) };
}

/**
 * Replaces the upgrader's form body, which loses each field's `items`, `enum` and
 * `collectionFormat`.
 */
function buildFormBody(
  fields: Parameter[],
  arrayParameters: Parameter[],
  consumes: string[],
): SchemaContainer {
  const hasFile = fields.some(({ schema }) => (schema?.items ?? schema)?.format === "binary");
  const isMultipart = hasFile ||
    (consumes.includes("multipart/form-data") &&
      !consumes.includes("application/x-www-form-urlencoded"));
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema ?? {}]));
  const encoding = Object.fromEntries(
    fields.filter((field) => arrayParameters.includes(field)).map((
      { name, collectionFormat = "csv" },
    ) => [name, STYLES_BY_COLLECTION_FORMAT[`${collectionFormat}`] ?? {}]),
  );
  const type = isMultipart ? "multipart/form-data" : "application/x-www-form-urlencoded";
  return {
    required: required.length > 0,
    content: { [type]: { schema: { type: "object", properties, required }, encoding } },
  };
}
