import { encodingOf } from "../body/encoding.ts";
import { toJSONBody } from "../body/json.ts";
import { filePart, type Part, toMultipart } from "../body/multipart.ts";
import { fault } from "../errors/fault.ts";
import { isBlob, isFormData, isRawBody, isSearchParams } from "../kinds.ts";
import { afterToJSON, fieldsOf, itemsOf, refuse } from "../url/values.ts";
import { joined, queryPlace } from "./parameters.ts";
import { type OperationRule, type Style, styleOf } from "./rules.ts";
import { asPairs, isJSON, isNested, type Pair, type Place } from "./styles.ts";

/** An operation's serialized body: its content type, and the config's `data` or `body`. */
export interface WrittenBody {
  readonly type: string | undefined;
  readonly data?: unknown;
  readonly body?: BodyInit;
}

/**
 * Serializes a body for its media type. `usual` is the default style for a form's arrays and
 * objects.
 */
export function writeBody(
  value: unknown,
  type: string,
  rule: OperationRule,
  usual: Style = {},
): WrittenBody {
  if (isFormData(value) || isSearchParams(value)) return { type: undefined, body: value };
  if (isRawBody(value)) {
    const ownType = isBlob(value) && value.type ? value.type : "application/octet-stream";
    return { type: type.includes("*") ? ownType : type, body: value as BodyInit };
  }
  switch (encodingOf(type)) {
    case "json":
      return { type, data: value };
    case "form": {
      if (typeof value === "string") return { type, body: value };
      const pairs = fieldsOf(afterToJSON(value)).flatMap(([name, field]) =>
        fieldPairs(name, field, styleOf(rule.form, name) ?? usual, queryPlace(undefined))
      );
      return { type, body: joined(pairs, "&") };
    }
    case "multipart": {
      const parts = fieldsOf(afterToJSON(value)).flatMap(([name, field]) =>
        partsOf(name, field, styleOf(rule.multipart, name) ?? {})
      );
      const body = toMultipart(parts);
      return { type: body.type, body };
    }
    case "text":
      if (typeof value !== "string") {
        throw fault({
          action: `Cannot send the body as ${type}`,
          state: "give a string, a Blob or bytes",
          url: "",
        });
      }
      return { type: type.includes("*") ? "text/plain" : type, body: value };
  }
}

/** Infers the media type from the value, for an API that has no `rules`. */
export function guessBody(value: unknown): WrittenBody {
  if (typeof value === "string") return { type: "text/plain", body: value };
  return isRawBody(value) ? writeBody(value, "*/*", {}) : { type: undefined, data: value };
}

/**
 * Serializes a form field. Without a `style`, each object is sent as JSON and anything else as
 * text.
 */
function fieldPairs(name: string, value: unknown, style: Style, place: Place): Pair[] {
  if (style.style || isJSON(style)) return asPairs(name, value, style, place);
  return itemsOf(value).flatMap((item) =>
    asPairs(name, isNested(item) ? toJSONBody(item, undefined) : item, style, place)
  );
}

const IN_A_PART: Place = { url: undefined, adapt: decodeURIComponent };

function partsOf(name: string, value: unknown, style: Style): Part[] {
  const items = itemsOf(value);
  if (items.length > 0 && items.every(isRawBody)) {
    return items.map((item) => filePart(name, toBlob(name, item), style.contentType));
  }
  if (style.style || isJSON(style)) {
    return asPairs(name, value, style, IN_A_PART).map(([key, content]) => ({
      name: key,
      content,
      type: style.contentType,
    }));
  }
  return items.flatMap((item) => {
    const type = isNested(item) ? "application/json" : style.contentType;
    return fieldPairs(name, [item], style, IN_A_PART).map(([, content]) => ({
      name,
      content,
      type,
    }));
  });
}

function toBlob(name: string, item: unknown): Blob {
  if (isBlob(item)) return item;
  if (ArrayBuffer.isView(item) || item instanceof ArrayBuffer) return new Blob([item as BlobPart]);
  return refuse(`"${name}"`, undefined, "a file must be a Blob or bytes");
}
