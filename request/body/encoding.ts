import { isBlob, isObject, isRawBody } from "../type_guards.ts";
import type { RequestPlan } from "../plan.ts";
import {
  applyToJSON,
  encodeValue,
  getFields,
  getItems,
  throwUnencodable,
  toQuery,
} from "../url/values.ts";
import { toJSONBody } from "./json.ts";

/** How `data` is serialized, depending on the content type. */
export type Encoding = "json" | "form" | "multipart" | "text";

/** Returns the encoding for a content type. Without one, the encoding is JSON. */
export function getEncoding(contentType: string | undefined): Encoding {
  if (contentType === undefined) return "json";
  const type = contentType.split(";")[0]!.trim().toLowerCase();
  if (type === "application/x-www-form-urlencoded") return "form";
  if (type === "multipart/form-data") return "multipart";
  // Such as application/ld+json and application/x-amz-json-1.1, but not application/x-ndjson.
  return /\bjson(-[\d.]+)?$/.test(type) ? "json" : "text";
}

/** Serializes `data` into a body that matches its content type. */
export function encodeData(
  { data, serializer, querySerializer }: RequestPlan,
  encoding: Encoding,
): BodyInit {
  if (isRawBody(data)) return data as BodyInit;
  if (encoding === "json") return toJSONBody(data, serializer);
  if (encoding === "text") {
    return typeof data === "string" && !serializer ? data : toJSONBody(data, serializer);
  }
  // A custom serializer also handles forms, unless its output is JSON, which is not a valid form.
  const serialized = serializer?.stringify(data);
  if (serialized !== undefined && !isJSONText(serialized)) return serialized;
  if (typeof data === "string") return data;
  if (encoding === "multipart") return toFormData(applyToJSON(data));
  return toQuery(applyToJSON(data), undefined, querySerializer).replaceAll("%20", "+");
}

function isJSONText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function toFormData(data: unknown): FormData {
  const form = new FormData();
  for (const [name, value] of getFields(data)) {
    for (const item of getItems(value)) {
      if (!isBlob(item) && isObject(item) && !item.toJSON) {
        throwUnencodable(
          `"${name}"`,
          undefined,
          "it is an object; give its JSON.stringify, or a Blob",
        );
      }
      form.append(name, isBlob(item) ? item : decodeURIComponent(encodeValue(item, name)));
    }
  }
  return form;
}
