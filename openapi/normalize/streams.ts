import { mapValues, type Media, type Schema, type SchemaContainer } from "../model/document.ts";
import { isEventStreamType, isStreamType } from "../model/media_types.ts";
import {
  flattenSchema,
  hasType,
  isStringSchema,
  isUnconstrained,
  toUnion,
} from "../model/schemas.ts";
import type { LocalWarn } from "../model/warnings.ts";

type Schemas = Map<string, Schema>;

/** One member of a schema's unions, as the list of schemas that its values must all satisfy. */
type Variant = Schema[];

/** The fields of a server-sent event. Spring's `ServerSentEvent` also has `comment`. */
const EVENT_FIELDS = ["event", "data", "id", "retry", "comment"];

/**
 * Creates the extra `stream` response, from which `openapiStream` gets the type of an item. The
 * success responses keep the type of the whole body, for `openapi`.
 */
export function createStreamResponse(
  successes: SchemaContainer[],
  schemas: Schemas,
  warn: LocalWarn,
): SchemaContainer | undefined {
  const itemsByType: Record<string, Schema[]> = {};
  for (const [type, media] of successes.flatMap(({ content = {} }) => Object.entries(content))) {
    if (isStreamType(type)) {
      (itemsByType[type] ??= []).push(getItemSchema(type, media, schemas, warn));
    }
  }
  if (Object.keys(itemsByType).length === 0) return undefined;
  return {
    description: "An item of the stream.",
    content: mapValues(itemsByType, (items) => ({ schema: toUnion(items) })),
  };
}

function getItemSchema(
  type: string,
  { itemSchema, schema = {}, isBefore32 }: Media,
  schemas: Schemas,
  warn: LocalWarn,
): Schema {
  const subschemas = flattenSchema(schema, schemas);
  const isEvents = isEventStreamType(type);
  // Since OpenAPI 3.2, `schema` describes the whole stream as an array of its items.
  const item = itemSchema ??
    (isBefore32 ? undefined : subschemas.find(({ items }) => items)?.items);
  if (item) {
    // springdoc and springfox list the payloads, where the specification lists whole events.
    const isEvent = isEvents && (!!itemSchema || !isPayload(item, schemas));
    return isEvent ? toUnion(getDataSchemas(item, schemas)) : item;
  }
  // A string schema describes the whole body, not an item.
  if (isStringSchema(schema, schemas)) return {};

  const candidates = unwrapArray(schema, isEvents, schemas, warn);
  return toUnion(
    isEvents ? candidates.flatMap((each) => unwrapEvent(each, schemas, warn)) : candidates,
  );
}

/**
 * Returns an item's possible schemas. springdoc declares a `Flux<T>` as an inline array of `T`, but
 * sends each `T` separately.
 */
function unwrapArray(
  schema: Schema,
  isEvents: boolean,
  schemas: Schemas,
  warn: LocalWarn,
): Schema[] {
  const variants = getVariants(schema, schemas);
  const elements = variants.flatMap((variant) => {
    const isTuple = variant.some(({ prefixItems }) => prefixItems);
    if (isTuple || !variant.some((subschema) => hasType(subschema, "array"))) return [];
    return [variant.find(({ items }) => items)?.items ?? {}];
  });
  if (elements.length < variants.length) return [schema];
  const element = toUnion(elements);
  // An event's string data is sent unquoted, so parsing it as JSON may produce any value.
  if (isUnconstrained(element, schemas) || (isEvents && isStringSchema(element, schemas))) {
    return [{}];
  }
  // A named array may be a batch, and a line of JSON is often a row of numbers, strings or arrays.
  const isRow = !isEvents && !getVariants(element, schemas).every(isObject);
  if (schema.items && !isRow) return [element];
  warn(
    "stream of arrays",
    "its stream's array may describe the whole stream or one item, so an item's type allows both",
  );
  return [element, schema];
}

/**
 * Returns an item's possible schemas. Speakeasy declares the whole event, but an item is only its
 * `data`.
 */
function unwrapEvent(schema: Schema, schemas: Schemas, warn: LocalWarn): Schema[] {
  const variants = getVariants(schema, schemas);
  const events = variants.filter((variant) => hasOnlyEventFields(variant, schemas));
  if (!events.some((variant) => getFields("data", variant).length > 0)) return [schema];
  const data = events.some((variant) => hasUntypedData(variant, schemas))
    ? {}
    : toUnion(variants.flatMap((variant) => getData(variant, schemas)));
  // `{ id, data }` is also a common payload. `event`, `retry` or a `contentSchema` identifies an
  // event.
  const isCertain = events.length === variants.length &&
    events.some((variant) =>
      getFields("event", variant).length > 0 || getFields("retry", variant).length > 0 ||
      getContentSchemas(variant, schemas).length > 0
    );
  if (isCertain) return [data];
  warn(
    "stream of events",
    "its stream's schema may describe a whole event or only its data, so an item's type allows both",
  );
  return [data, schema];
}

/**
 * Returns the schemas of `data` in every variant of a schema that is known to describe whole
 * events.
 */
function getDataSchemas(event: Schema, schemas: Schemas): Schema[] {
  return getVariants(event, schemas).flatMap((variant) =>
    hasOnlyEventFields(variant, schemas)
      ? getData(variant, schemas)
      : getContentSchemas(variant, schemas)
  );
}

/**
 * Returns the schemas of one variant's parsed `data`. Plain text, such as `[DONE]`, is not an item.
 */
function getData(event: Variant, schemas: Schemas): Schema[] {
  const contents = getContentSchemas(event, schemas);
  if (contents.length > 0) return contents;
  const fields = getFields("data", event).filter((field) => !isUnconstrained(field, schemas));
  if (fields.length === 0 || fields.some((field) => isStringSchema(field, schemas))) return [];
  if (fields.length > 1) return [{ allOf: fields }];
  const [field] = fields as [Schema];
  const members = field.oneOf ?? field.anyOf ?? [];
  const parsed = members.filter((member) => !isStringSchema(member, schemas));
  return parsed.length < members.length ? parsed : [field];
}

/** Whether an event declares `data` but allows any value in it. */
function hasUntypedData(event: Variant, schemas: Schemas): boolean {
  const fields = getFields("data", event);
  return fields.length > 0 && fields.every((field) => isUnconstrained(field, schemas)) &&
    getContentSchemas(event, schemas).length === 0;
}

/**
 * Whether a schema cannot describe a whole event, because each variant has a property that events
 * lack.
 */
function isPayload(schema: Schema, schemas: Schemas): boolean {
  return getVariants(schema, schemas).every((variant) =>
    getFieldNames(variant).some((name) => !EVENT_FIELDS.includes(name)) &&
    getContentSchemas(variant, schemas).length === 0
  );
}

function getContentSchemas(event: Variant, schemas: Schemas): Schema[] {
  return getFields("data", event).flatMap((field) => flattenSchema(field, schemas))
    .flatMap(({ contentSchema }) => contentSchema ? [contentSchema] : []);
}

function hasOnlyEventFields(variant: Variant, schemas: Schemas): boolean {
  const names = getFieldNames(variant);
  return names.length > 0 && names.every((name) => EVENT_FIELDS.includes(name)) &&
    getFields("event", variant).every((field) =>
      isStringSchema(field, schemas) || isUnconstrained(field, schemas)
    );
}

function isObject(variant: Variant): boolean {
  return variant.some((subschema) => hasType(subschema, "object") || subschema.properties);
}

function getFieldNames(variant: Variant): string[] {
  return variant.flatMap(({ properties = {} }) => Object.keys(properties));
}

function getFields(name: string, variant: Variant): Schema[] {
  return variant.flatMap(({ properties }) => properties?.[name] ? [properties[name]] : []);
}

function getVariants(schema: Schema, schemas: Schemas, inherited: Variant = []): Variant[] {
  const own = flattenSchema(schema, schemas, ["allOf"]);
  const variant = [...inherited, ...own];
  const members = own.flatMap(({ oneOf = [], anyOf = [] }) => [...oneOf, ...anyOf]);
  return members.length > 0
    ? members.flatMap((member) => getVariants(member, schemas, variant))
    : [variant];
}
