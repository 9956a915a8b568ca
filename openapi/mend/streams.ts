import type { Carrier, Media, Schema } from "../model.ts";
import { facetsOf, isText } from "../schemas.ts";

/** Mirrors the content types in request/stream/framing.ts. */
const STREAM_TYPE = /^(text\/event-stream|application\/(x-)?(ndjson|jsonl|json-?lines))\s*(;|$)/i;

/**
 * One more response, for `openapiStream`, whose schemas are those of a stream's items. The successes
 * themselves keep the types of a body that is read whole.
 */
export function streamOf(successes: Carrier[], schemas: Map<string, Schema>): Carrier | undefined {
  const streams = successes.flatMap(({ content = {} }) => Object.entries(content))
    .filter(([type]) => STREAM_TYPE.test(type))
    .map(([type, media]) => [type, { schema: itemOf(type, media, schemas) }]);
  if (streams.length === 0) return undefined;
  return { description: "An item of the stream.", content: Object.fromEntries(streams) };
}

function itemOf(
  type: string,
  { itemSchema, schema, isBefore32 }: Media,
  schemas: Map<string, Schema>,
): Schema {
  const facets = facetsOf(schema, schemas);
  // Since 3.2, `schema` describes all of the items, as a list.
  const item = itemSchema ?? (isBefore32 ? undefined : facets.find(({ items }) => items)?.items);
  if (item) return /^text/i.test(type) ? dataOf(item, schemas) : item;
  // A schema of text describes the whole body, and says nothing of its items.
  return isText(schema, schemas) ? {} : schema ?? {};
}

/** What the `data` of any kind of event holds. */
function dataOf(event: Schema, schemas: Map<string, Schema>): Schema {
  const contents = facetsOf(event, schemas)
    .flatMap(({ properties }) => facetsOf(properties?.data, schemas))
    .flatMap(({ contentSchema }) => contentSchema ? [contentSchema] : []);
  return contents.length > 1 ? { anyOf: contents } : contents[0] ?? {};
}
