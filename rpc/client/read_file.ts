import { FILE_HEADER, type FileFacts, fileOf } from "../wire/files.ts";

/** Reads an answer that is a file. For any other, it gives `undefined`. */
export function readFile(response: Response): Promise<File> | undefined {
  const facts = response.ok && factsIn(response.headers.get(FILE_HEADER));
  if (!facts) return undefined;
  // Of a lone blob, Bun 1.3 would keep the type where the file has none.
  return response.blob().then((bytes) => fileOf([bytes, ""], { name: "blob", ...facts }) as File);
}

/** A header that is not as ours makes no file, so the response is then refused as any stranger's is. */
function factsIn(header: string | null): FileFacts | undefined {
  try {
    return header ? JSON.parse(decodeURIComponent(header)) : undefined;
  } catch {
    return undefined;
  }
}
