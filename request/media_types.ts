// Which content types are text, and which are streams. `encodingOf` in body/encoding.ts decides JSON and
// forms. The cases in tests/support/media_types.ts keep these, the types and the generator in agreement.

/** Content types that are read as a string. */
export const TEXT_TYPE = /^text\/|(xml|yaml|ndjson|jsonl|urlencoded)\s*(;|$)/i;

/** Text formats that are read as a string only where an OpenAPI document declares one. */
export const OTHER_TEXT_TYPE =
  /[/+](x-)?(sdp|jwt|jose|sql|graphql|javascript|toml|pem-file|pem-certificate-chain|json-?lines)\s*(;|$)/i;

/** NDJSON and JSON Lines. */
export const JSON_LINES = /^application\/(x-)?(ndjson|jsonl|json-?lines)\s*(;|$)/i;

/** Server-sent events. */
export const EVENT_STREAM = /^text\/event-stream\s*(;|$)/i;

/** Whether a content type is a stream of items: server-sent events, NDJSON or JSON Lines. */
export function isStreamType(type: string): boolean {
  return EVENT_STREAM.test(type) || JSON_LINES.test(type);
}
