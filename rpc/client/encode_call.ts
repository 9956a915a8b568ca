// Encodes a call's arguments as a JSON POST, a multipart POST or a GET.
import type { EncodedCall, UnsentCall } from "@hulla/api-request";
import { getTypeTag, isError } from "../wire/type_guards.ts";
import {
  ARGS_PART,
  type FilePlaceholder,
  getFileMetadata,
  isFile,
  MAX_FILES,
  NONCE_HEADER,
} from "../wire/files.ts";
import { ARGS_KEY, MAX_URL_LENGTH } from "../wire/query.ts";
import { deepReplace } from "../wire/deep_replace.ts";

/** Encodes a call as a POST: multipart if its arguments contain files, and otherwise JSON. */
export function encodePost({ data, stringify }: UnsentCall, hasSerializer: boolean): EncodedCall {
  const files: Blob[] = [];
  let nonce = "";
  const withPlaceholders = deepReplace(data, (object): FilePlaceholder | undefined => {
    if (!isFile(object) || hasCustomSerialization(stringify, object)) return undefined;
    if (files.length === MAX_FILES) {
      throw new RangeError(`Cannot send the call: it has more than ${MAX_FILES} files`);
    }
    nonce ||= Math.random().toFixed(16).slice(2);
    files.push(object);
    return { $file: files.length - 1, mark: nonce, ...getFileMetadata(object) };
  });
  const text = stringify(withPlaceholders);
  if (!hasSerializer && text.includes("null")) assertValidDates(withPlaceholders);
  if (files.length === 0) return { body: text };

  const form = new FormData();
  // Append a blob, because `FormData` normalizes the line endings in a string.
  form.append(ARGS_PART, new Blob([text]), ARGS_PART);
  files.forEach((file, number) => form.append(`${number}`, file, "file"));
  return { body: form, headers: { [NONCE_HEADER]: nonce } };
}

/** JSON writes an invalid `Date` as `null`, which `z.coerce.date()` on the server would read as 1970. */
function assertValidDates(args: unknown): void {
  JSON.stringify(args, function (key, value): unknown {
    if (value === null && getTypeTag(this[key]) === "Date" && Number.isNaN(this[key].getTime())) {
      throw new TypeError(
        `Cannot send the call: the Date in "${key}" is invalid; pass null for no date`,
      );
    }
    // An Error is sent whatever it contains, so that reporting one never fails.
    return value !== null && isError(this[key]) ? undefined : value;
  });
}

/** Whether a custom serializer handles files itself, for example by writing the name and size. */
function hasCustomSerialization(stringify: UnsentCall["stringify"], file: Blob): boolean {
  try {
    return stringify([file]) !== stringify([{ ...file }]);
  } catch {
    return false;
  }
}

/** Encodes a call as a GET, or as a POST if it has files or its URL would be too long. */
export function encodeGet(call: UnsentCall, hasSerializer: boolean): EncodedCall {
  const post = encodePost(call, hasSerializer);
  if (typeof post.body !== "string" || post.body.length > MAX_URL_LENGTH) return post;
  const query = `${new URLSearchParams({ [ARGS_KEY]: post.body })}`;
  return `${call.url}?${query}`.length <= MAX_URL_LENGTH ? { query } : post;
}
