import { createPendingFile } from "../../endpoint/pending_files.ts";
import { truncate } from "../../wire/truncate.ts";
import {
  ARGS_PART,
  createFile,
  type FileMetadata,
  type FilePlaceholder,
  MAX_FILES,
  NONCE_HEADER,
} from "../../wire/files.ts";
import { deepReplace } from "../../wire/deep_replace.ts";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { parseArguments, type PositionalArgs, toArgumentList } from "./arguments.ts";
import { toParseError } from "./body.ts";
import { MultipartReader } from "./multipart_reader.ts";
import { decodeUTF8, type ReadOptions } from "./reader.ts";

/**
 * Reads a call's arguments from the first part of a multipart body. The files stay unread until the
 * endpoint asks for them, after its guards have passed.
 */
export async function readMultipart(
  request: Request,
  { arity, maxBytes, maxJSONBytes }: Target,
  { decoder, serializer }: ReadOptions,
): Promise<unknown[]> {
  const parts = new MultipartReader(request, maxBytes);
  let positional: PositionalArgs;
  try {
    if (await parts.nextPart() !== ARGS_PART) {
      throw new HTTPException(400, `The first part must be "${ARGS_PART}"`);
    }
    const bytes = await parts.readBytes(maxJSONBytes, `The part "${ARGS_PART}"`);
    positional = parseArguments(decodeUTF8(bytes, decoder), serializer);
  } catch (error) {
    throw toParseError(error, request);
  }

  const nonce = request.headers.get(NONCE_HEADER);
  const expected = new Map<string, FileMetadata>();
  let pendingFiles: Promise<Map<string, Blob>> | undefined;
  const files = (): Promise<Map<string, Blob>> => pendingFiles ??= readFiles(parts, expected);

  const withPending = deepReplace(positional, (object) => {
    if (!("$file" in object) || Reflect.get(object, "mark") !== nonce) return undefined;
    const { $file, ...metadata } = parsePlaceholder(object as FilePlaceholder);
    // Reusing one file in many places would get around the size and count limits.
    if (expected.has(`${$file}`)) {
      throw new HTTPException(400, `The file ${$file} has two placeholders`);
    }
    expected.set(`${$file}`, metadata);
    return createPendingFile({ $file, ...metadata }, async () => (await files()).get(`${$file}`)!);
  });
  // With no placeholders the endpoint never reads the rest of the body, so validate it now.
  if (expected.size === 0) await files();
  return toArgumentList(withPending, arity);
}

/** Validates a placeholder, and drops any unknown fields that the client added. */
function parsePlaceholder(
  { $file, name, type = "", lastModified }: FilePlaceholder,
): Omit<FilePlaceholder, "mark"> {
  if (!Number.isInteger($file) || $file < 0 || $file >= MAX_FILES) {
    throw new HTTPException(400, `A call takes at most ${MAX_FILES} files, numbered from 0`);
  }
  const isValid = typeof type === "string" && (name === undefined || typeof name === "string") &&
    (lastModified === undefined || Number.isFinite(lastModified));
  if (!isValid) throw new HTTPException(400, `The file ${$file} has an invalid name, type or date`);
  return {
    $file,
    type,
    ...name !== undefined && { name },
    ...lastModified !== undefined && { lastModified },
  };
}

/** Reads the remaining parts, in any order. There must be exactly one for each placeholder. */
async function readFiles(
  parts: MultipartReader,
  expected: Map<string, FileMetadata>,
): Promise<Map<string, Blob>> {
  const files = new Map<string, Blob>();
  for (let part = await parts.nextPart(); part !== undefined; part = await parts.nextPart()) {
    const metadata = expected.get(part);
    if (files.has(part) || part === ARGS_PART) {
      throw new HTTPException(400, `The part "${part}" is repeated`);
    }
    if (!metadata) throw new HTTPException(400, `The part "${truncate(part)}" has no placeholder`);
    files.set(part, createFile(await parts.readBlobs(), metadata));
  }
  for (const part of expected.keys()) {
    if (!files.has(part)) throw new HTTPException(400, `The part "${part}" is missing`);
  }
  return files;
}
