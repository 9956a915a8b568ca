import { fault } from "../explain.ts";
import { isBlob, isRawBody } from "../kinds.ts";
import type { Plan } from "../plan.ts";
import { encode, fieldsOf, itemsOf, toQuery } from "../url/values.ts";
import { toJSONText } from "./json.ts";

/** How `data` is written under a content type. */
export type Encoding = "json" | "form" | "multipart" | "text";

export function encodingOf(contentType = "application/json"): Encoding {
  const type = contentType.split(";")[0]!.trim().toLowerCase();
  if (type === "application/x-www-form-urlencoded") return "form";
  if (type === "multipart/form-data") return "multipart";
  return /[/+]json$/.test(type) ? "json" : "text";
}

/** `data` as a body that agrees with its content type. */
export function encodeData(
  { data, serializer, querySerializer }: Plan,
  encoding: Encoding,
): BodyInit {
  if (isRawBody(data)) return data as BodyInit;
  // A serializer that does not write JSON is taken to write what the content type says.
  const serialized = serializer?.stringify(data);
  if (serialized !== undefined && !looksLikeJSON(serialized)) return serialized;

  if (encoding !== "json" && typeof data === "string") return data;
  if (encoding === "form") return toQuery(data, undefined, querySerializer).replaceAll("%20", "+");
  if (encoding === "multipart") return toFormData(data);
  const text = serializer ? serialized : toJSONText(data);
  if (text === undefined) throw fault({ state: `data is a ${typeof data} with no JSON form` });
  return text;
}

function looksLikeJSON(text: string): boolean {
  return /^["[{]/.test(text);
}

function toFormData(data: unknown): FormData {
  const form = new FormData();
  for (const [name, value] of fieldsOf(data)) {
    for (const item of itemsOf(value)) {
      form.append(name, isBlob(item) ? item : decodeURIComponent(encode(item, name)));
    }
  }
  return form;
}
