import { Buffer } from "node:buffer";
import { createReadStream } from "node:fs";
import { relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { DocumentError } from "../model/document_error.ts";
import { decode } from "./decode.ts";
import { DOWNLOAD_TIMEOUT, MAX_BYTES } from "./limits.ts";
import { parse } from "./parse.ts";

/** One file of a document. */
export interface DocumentFile {
  /** The base URL for the file's `$ref`s. */
  readonly url: URL;
  /** The name to show in messages. */
  readonly name: string;
  readonly root: unknown;
}

/** Receives a description of each slow step. */
export type OnProgress = (step: string) => void;

/** Bytes in a mebibyte. Parsing a larger file is slow enough to report as progress. */
const MIB = 1024 * 1024;

export function isRemote({ protocol }: URL): boolean {
  return protocol === "http:" || protocol === "https:";
}

/** Returns a path relative to the working directory, or a URL without its query and credentials. */
export function getDisplayName(url: URL): string {
  try {
    if (url.protocol === "file:" && url.host === "") {
      return relative(process.cwd(), fileURLToPath(url));
    }
  } catch {
    // The URL has an escape that is invalid in a path, such as `%2F`.
  }
  return `${url.protocol}//${url.host}${url.pathname}`;
}

/** Reads a file from the disk or the network. */
export async function readFile(url: URL, onProgress: OnProgress): Promise<DocumentFile> {
  const name = getDisplayName(url);
  try {
    if (!isRemote(url)) return await readStream(createReadStream(url), url, name, onProgress);
    onProgress(`Downloading ${name}`);
    const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT) });
    if (response.ok) {
      return await readStream(response.body ?? [], new URL(response.url), name, onProgress);
    }
    await response.body?.cancel();
    throw new DocumentError(name, `the server answered ${response.status}`);
  } catch (error) {
    throw error instanceof DocumentError
      ? error
      : new DocumentError(name, describeReadError(error as Error, url), { cause: error });
  }
}

/** Reads and parses a file from its chunks. Throws as soon as it exceeds the size limit. */
export async function readStream(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  url: URL,
  name: string,
  onProgress: OnProgress,
): Promise<DocumentFile> {
  const read: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.byteLength;
    if (size > MAX_BYTES) {
      throw new DocumentError(name, `it is larger than ${MAX_BYTES / MIB} MiB`);
    }
    read.push(chunk);
  }
  if (size > MIB) onProgress(`Reading ${name} (${Math.round(size / MIB)} MiB)`);
  return { url, name, root: parse(decode(Buffer.concat(read), name), name) };
}

function describeReadError(error: Error & { code?: unknown }, url: URL): string {
  if (error.code === "ENOENT") return "there is no such file";
  if (error.code === "EISDIR") return "it is a folder";
  if (error.name === "TimeoutError") {
    return `the download took more than ${DOWNLOAD_TIMEOUT / 1000} seconds`;
  }
  const { message } = error.cause instanceof Error ? error.cause : error;
  return message.replaceAll(url.href, getDisplayName(url));
}
