import { createFile, FILE_HEADER, type FileMetadata } from "../wire/files.ts";

/** Reads an answer that is a file. For any other, it gives `undefined`. */
export function readFile(response: Response): Promise<File> | undefined {
  const metadata = response.ok && parseFileHeader(response.headers.get(FILE_HEADER));
  if (!metadata) return undefined;
  // Of a lone blob, Bun 1.3 would keep the type where the file has none.
  return response.blob().then((bytes) =>
    createFile([bytes, ""], { name: "blob", ...metadata }) as File
  );
}

/** A header that is not as ours makes no file, so the response is then refused as any stranger's is. */
function parseFileHeader(header: string | null): FileMetadata | undefined {
  try {
    return header ? JSON.parse(decodeURIComponent(header)) : undefined;
  } catch {
    return undefined;
  }
}
