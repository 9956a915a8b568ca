import { FILE_HEADER, getFileMetadata, isFile } from "../../wire/files.ts";
import { deepReplace } from "../../wire/deep_replace.ts";
import { HTTPException } from "../common/http_exception.ts";

const ACCEPTS_ONLY_JSON = /^\s*application\/json\s*(;[^,]*)?$/i;

/** Sets the headers of a file response. It throws a 406 if the client accepts only JSON. */
export function setFileHeaders(file: Blob, request: Request, headers: Headers): void {
  if (ACCEPTS_ONLY_JSON.test(request.headers.get("accept") ?? "")) {
    throw new HTTPException(406, "This route gives a file, and the request accepts only JSON");
  }
  const metadata = getFileMetadata(file);
  headers.set("content-type", file.type || "application/octet-stream");
  headers.set("content-length", `${file.size}`);
  // XSS defence: a browser must never render an uploaded HTML file under this origin.
  headers.set("content-disposition", `attachment${formatFilenameParameter(metadata.name)}`);
  headers.set("x-content-type-options", "nosniff");
  headers.set(FILE_HEADER, encodeURIComponent(JSON.stringify(metadata)));
}

/** Throws if a result has a file nested in it, which would be serialized as `{}`. */
export function assertNoNestedFiles(result: unknown): void {
  deepReplace(result, (object) => {
    if (!isFile(object)) return undefined;
    throw new TypeError(
      "Cannot send a file inside a result: it would arrive as {}; return it by itself",
    );
  });
}

/** Encodes the name as in RFC 8187, so that no character in it can end the parameter. */
function formatFilenameParameter(name: string | undefined): string {
  if (!name) return "";
  const percentEncode = (byte: number): string =>
    `%${byte.toString(16).padStart(2, "0").toUpperCase()}`;
  // File systems limit a name to 255 characters, and headers have size limits too.
  const encoded = name.slice(0, 255).replace(
    /[^\w.-]+/g,
    (run) => Array.from(new TextEncoder().encode(run), percentEncode).join(""),
  );
  return `; filename*=UTF-8''${encoded}`;
}
