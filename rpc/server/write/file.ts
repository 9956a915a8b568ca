import { factsOf, FILE_HEADER, isFile } from "../../wire/files.ts";
import { replaceIn } from "../../wire/replace_in.ts";
import { HTTPException } from "../common/http_exception.ts";

const JSON_ALONE = /^\s*application\/json\s*(;[^,]*)?$/i;

/** Adds the headers of an answer that is a file. It throws for a caller that cannot read one. */
export function describeFile(file: Blob, request: Request, headers: Headers): void {
  if (JSON_ALONE.test(request.headers.get("accept") ?? "")) {
    throw new HTTPException(406, "This route gives a file, and the request accepts only JSON");
  }
  const facts = factsOf(file);
  headers.set("content-type", file.type || "application/octet-stream");
  headers.set("content-length", `${file.size}`);
  // So that a browser never runs an uploaded page as one of this origin's.
  headers.set("content-disposition", `attachment${nameParameter(facts.name)}`);
  headers.set("x-content-type-options", "nosniff");
  headers.set(FILE_HEADER, encodeURIComponent(JSON.stringify(facts)));
}

/** Throws for a result that holds a file, which would arrive as `{}`. */
export function refuseInnerFiles(result: unknown): void {
  replaceIn(result, (object) => {
    if (!isFile(object)) return undefined;
    throw new TypeError(
      "Cannot send a file inside a result: it would arrive as {}; return it by itself",
    );
  });
}

/** RFC 8187's form, in which nothing of a name can end the parameter. */
function nameParameter(name: string | undefined): string {
  if (!name) return "";
  const escaped = (byte: number): string => `%${byte.toString(16).padStart(2, "0").toUpperCase()}`;
  // No file system takes a longer one, and headers have limits.
  const encoded = name.slice(0, 255).replace(
    /[^\w.-]+/g,
    (run) => Array.from(new TextEncoder().encode(run), escaped).join(""),
  );
  return `; filename*=UTF-8''${encoded}`;
}
