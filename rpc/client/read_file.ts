import { FILE_HEADER, type FileFacts } from "../wire/files.ts";

/** Reads an answer that is a file. For any other, it gives `undefined`. */
export function readFile(response: Response): Promise<File> | undefined {
  const header = response.ok && response.headers.get(FILE_HEADER);
  if (!header) return undefined;
  const { name = "blob", ...options }: FileFacts = JSON.parse(decodeURIComponent(header));
  // Of a lone blob, Bun 1.3 would keep the type where the file has none.
  return response.blob().then((bytes) => new File([bytes, ""], name, options));
}
