import { FILE_HEADER, type FileFacts, fileOf } from "../wire/files.ts";

/** Reads an answer that is a file. For any other, it gives `undefined`. */
export function readFile(response: Response): Promise<File> | undefined {
  const header = response.ok && response.headers.get(FILE_HEADER);
  if (!header) return undefined;
  const facts: FileFacts = JSON.parse(decodeURIComponent(header));
  // Of a lone blob, Bun 1.3 would keep the type where the file has none.
  return response.blob().then((bytes) => fileOf([bytes, ""], { name: "blob", ...facts }) as File);
}
