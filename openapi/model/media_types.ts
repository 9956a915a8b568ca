// The generator's rules about media types. @hulla/api-request has the same rules at run time.
// Neither package imports the other, so the tests of both run the cases in
// tests/support/media_types.ts.

/** Returns the media type in lower case, without parameters such as `charset`. */
function getEssence(type: string): string {
  return type.split(";")[0]!.trim().toLowerCase();
}

/** Matches application/ld+json and application/x-amz-json-1.1, but not application/x-ndjson. */
export function isJSONType(type: string): boolean {
  return /\bjson(-[\d.]+)?$/.test(getEssence(type));
}

/**
 * Whether the types of `openapi<paths>` recognize this key of `content` as JSON. They match fewer
 * spellings than {@linkcode isJSONType}, and matching more would change the types of existing
 * files.
 */
export function isJSONKey(key: string): boolean {
  return /[/+]json(;|$)/.test(key);
}

/** Whether it is JSON or a format based on JSON, such as NDJSON. */
export function mentionsJSON(type: string): boolean {
  return /json/i.test(type);
}

/** Whether it is a URL-encoded form. */
export function isFormType(type: string): boolean {
  return getEssence(type) === "application/x-www-form-urlencoded";
}

/** Whether it is a multipart form. */
export function isMultipartType(type: string): boolean {
  return getEssence(type) === "multipart/form-data";
}

/** Whether a body of this type is a string, unless its schema is binary. */
export function isTextType(type: string): boolean {
  return isFormType(type) || /^text\/|(xml|yaml|ndjson|jsonl)$/.test(getEssence(type));
}

const OTHER_TEXT_TYPE =
  /[/+](x-)?(sdp|jwt|jose|sql|graphql|javascript|toml|pem-file|pem-certificate-chain|json-?lines)$/;

/**
 * Whether it is one of the text formats that are a string only if the schema says so, and otherwise
 * a `Blob`.
 */
export function isOtherTextType(type: string): boolean {
  return OTHER_TEXT_TYPE.test(getEssence(type));
}

/** Whether it is a binary alternative to JSON, which encodes the same value. */
export function isBinaryEncodingType(type: string): boolean {
  return /protobuf|cbor|msgpack/.test(getEssence(type));
}

/** Whether it is a wildcard that matches JSON, text and files alike. */
export function isAnyType(type: string): boolean {
  return ["*/*", "application/*"].includes(getEssence(type));
}

/** Whether it is a stream of server-sent events. */
export function isEventStreamType(type: string): boolean {
  return getEssence(type) === "text/event-stream";
}

/** Whether it is a stream of items: server-sent events, NDJSON or JSON Lines. */
export function isStreamType(type: string): boolean {
  return isEventStreamType(type) ||
    /^application\/(x-)?(ndjson|jsonl|json-?lines)$/.test(getEssence(type));
}

/** Whether a string with this `contentMediaType` contains a file's bytes. */
export function isFileContentType(type: string): boolean {
  return !getEssence(type).startsWith("text/") && !mentionsJSON(type);
}
