import { FILE_HEADER, getFileMetadata, isFile } from "../../wire/files.ts";
import { deepReplace } from "../../wire/deep_replace.ts";
import { HTTPException } from "../common/http_exception.ts";

const ACCEPTS_ONLY_JSON = /^\s*application\/json\s*(;[^,]*)?$/i;

/** Adds the headers of an answer that is a file. It throws for a caller that cannot read one. */
export function setFileHeaders(file: Blob, request: Request, headers: Headers): void {
  if (ACCEPTS_ONLY_JSON.test(request.headers.get("accept") ?? "")) {
    throw new HTTPException(406, "This route gives a file, and the request accepts only JSON");
  }
  const metadata = getFileMetadata(file);
  headers.set("content-type", file.type || "application/octet-stream");
  headers.set("content-length", `${file.size}`);
  // So that a browser never runs an uploaded page as one of this origin's.
  headers.set("content-disposition", `attachment${formatFilenameParameter(metadata.name)}`);
  headers.set("x-content-type-options", "nosniff");
  headers.set(FILE_HEADER, encodeURIComponent(JSON.stringify(metadata)));
}

/** Throws for a result that holds a file, which would arrive as `{}`. */
export function assertNoNestedFiles(result: unknown): void {
  deepReplace(result, (object) => {
    if (!isFile(object)) return undefined;
    throw new TypeError(
      "Cannot send a file inside a result: it would arrive as {}; return it by itself",
    );
  });
}

/** RFC 8187's form, in which nothing of a name can end the parameter. */
function formatFilenameParameter(name: string | undefined): string {
  if (!name) return "";
  const percentEncode = (byte: number): string =>
    `%${byte.toString(16).padStart(2, "0").toUpperCase()}`;
  // No file system takes a longer one, and headers have limits.
  const encoded = name.slice(0, 255).replace(
    /[^\w.-]+/g,
    (run) => Array.from(new TextEncoder().encode(run), percentEncode).join(""),
  );
  return `; filename*=UTF-8''${encoded}`;
}
