import { getEncoding } from "../body/encoding.ts";
import { toJSONBody } from "../body/json.ts";
import { type Part, toFilePart, toMultipart } from "../body/multipart.ts";
import { createDetachedError } from "../errors/request_error.ts";
import { isBlob, isFormData, isRawBody, isSearchParams } from "../type_guards.ts";
import { applyToJSON, getFields, getItems, throwUnencodable } from "../url/values.ts";
import { createQueryEncoder, joinPairs } from "./parameters.ts";
import { getStyle, type OperationRule, type Style } from "./rules.ts";
import { isJSON, isNested, type Pair, serializeToPairs, type ValueEncoder } from "./styles.ts";

/** An operation's serialized body: its content type, and the config's `data` or `body`. */
export interface SerializedBody {
  readonly type: string | undefined;
  readonly data?: unknown;
  readonly body?: BodyInit;
}

/**
 * Serializes a body for its media type. `defaultStyle` is the default style for a form's arrays and
 * objects.
 */
export function serializeBody(
  value: unknown,
  type: string,
  rule: OperationRule,
  defaultStyle: Style = {},
): SerializedBody {
  if (isFormData(value) || isSearchParams(value)) return { type: undefined, body: value };
  if (isRawBody(value)) {
    const ownType = isBlob(value) && value.type ? value.type : "application/octet-stream";
    return { type: type.includes("*") ? ownType : type, body: value as BodyInit };
  }
  switch (getEncoding(type)) {
    case "json":
      return { type, data: value };
    case "form": {
      if (typeof value === "string") return { type, body: value };
      const pairs = getFields(applyToJSON(value)).flatMap(([name, field]) =>
        serializeField(
          name,
          field,
          getStyle(rule.form, name) ?? defaultStyle,
          createQueryEncoder(undefined),
        )
      );
      return { type, body: joinPairs(pairs, "&") };
    }
    case "multipart": {
      const parts = getFields(applyToJSON(value)).flatMap(([name, field]) =>
        toParts(name, field, getStyle(rule.multipart, name) ?? {})
      );
      const body = toMultipart(parts);
      return { type: body.type, body };
    }
    case "text":
      if (typeof value !== "string") {
        throw createDetachedError({
          action: `Cannot send the body as ${type}`,
          state: "give a string, a Blob or bytes",
          url: "",
        });
      }
      return { type: type.includes("*") ? "text/plain" : type, body: value };
  }
}

/** Infers the media type from the value, for an API that has no `rules`. */
export function inferBody(value: unknown): SerializedBody {
  if (typeof value === "string") return { type: "text/plain", body: value };
  return isRawBody(value) ? serializeBody(value, "*/*", {}) : { type: undefined, data: value };
}

/**
 * Serializes a form field. Without a `style`, each object is sent as JSON and anything else as
 * text.
 */
function serializeField(name: string, value: unknown, style: Style, encoder: ValueEncoder): Pair[] {
  if (style.style || isJSON(style)) return serializeToPairs(name, value, style, encoder);
  return getItems(value).flatMap((item) =>
    serializeToPairs(name, isNested(item) ? toJSONBody(item, undefined) : item, style, encoder)
  );
}

const MULTIPART_ENCODER: ValueEncoder = { url: undefined, adapt: decodeURIComponent };

function toParts(name: string, value: unknown, style: Style): Part[] {
  const items = getItems(value);
  if (items.length > 0 && items.every(isRawBody)) {
    return items.map((item) => toFilePart(name, toBlob(name, item), style.contentType));
  }
  if (style.style || isJSON(style)) {
    return serializeToPairs(name, value, style, MULTIPART_ENCODER).map(([key, content]) => ({
      name: key,
      content,
      type: style.contentType,
    }));
  }
  return items.flatMap((item) => {
    const type = isNested(item) ? "application/json" : style.contentType;
    return serializeField(name, [item], style, MULTIPART_ENCODER).map(([, content]) => ({
      name,
      content,
      type,
    }));
  });
}

function toBlob(name: string, item: unknown): Blob {
  if (isBlob(item)) return item;
  if (ArrayBuffer.isView(item) || item instanceof ArrayBuffer) return new Blob([item as BlobPart]);
  return throwUnencodable(`"${name}"`, undefined, "a file must be a Blob or bytes");
}
