import { createPendingFile } from "../../endpoint/pending_files.ts";
import { excerpt } from "../../wire/excerpt.ts";
import {
  ARGS_PART,
  type FileFacts,
  fileOf,
  MARK_HEADER,
  MAX_FILES,
  type Placeholder,
} from "../../wire/files.ts";
import { replaceIn } from "../../wire/replace_in.ts";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { type ByPosition, listed, parseArguments } from "./arguments.ts";
import { blamingEncoding } from "./body.ts";
import { Parts } from "./parts.ts";
import { decode, type Reading } from "./reading.ts";

/** The arguments of a call with files. It reads the first part, and leaves the files for the endpoint to ask for. */
export async function readMultipart(
  request: Request,
  { arity, maxBytes, maxJSONBytes }: Target,
  { decoder, serializer }: Reading,
): Promise<unknown[]> {
  const parts = new Parts(request, maxBytes);
  let byPosition: ByPosition;
  try {
    if (await parts.nextName() !== ARGS_PART) {
      throw new HTTPException(400, `The first part must be "${ARGS_PART}"`);
    }
    const bytes = await parts.bytes(maxJSONBytes, `The part "${ARGS_PART}"`);
    byPosition = parseArguments(decode(bytes, decoder), serializer);
  } catch (error) {
    throw blamingEncoding(error, request);
  }

  const mark = request.headers.get(MARK_HEADER);
  const expected = new Map<string, FileFacts>();
  let reading: Promise<Map<string, Blob>> | undefined;
  const files = (): Promise<Map<string, Blob>> => reading ??= readFiles(parts, expected);

  const withPending = replaceIn(byPosition, (object) => {
    if (!("$file" in object) || Reflect.get(object, "mark") !== mark) return undefined;
    const { $file, ...facts } = checked(object as Placeholder);
    // One file in many places would be more than the limits allow.
    if (expected.has(`${$file}`)) {
      throw new HTTPException(400, `The file ${$file} has two placeholders`);
    }
    expected.set(`${$file}`, facts);
    return createPendingFile({ $file, ...facts }, async () => (await files()).get(`${$file}`)!);
  });
  // Nothing will ask for the rest, which must still be in order.
  if (expected.size === 0) await files();
  return listed(withPending, arity);
}

/** A placeholder's number and facts, and nothing else that its caller may have put in it. */
function checked({ $file, name, type = "", lastModified }: Placeholder): Omit<Placeholder, "mark"> {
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

/** Reads the other parts, in any order: one for each placeholder, and no more. */
async function readFiles(
  parts: Parts,
  expected: Map<string, FileFacts>,
): Promise<Map<string, Blob>> {
  const files = new Map<string, Blob>();
  for (let part = await parts.nextName(); part !== undefined; part = await parts.nextName()) {
    const facts = expected.get(part);
    if (files.has(part) || part === ARGS_PART) {
      throw new HTTPException(400, `The part "${part}" is repeated`);
    }
    if (!facts) throw new HTTPException(400, `The part "${excerpt(part)}" has no placeholder`);
    files.set(part, fileOf(await parts.blobs(), facts));
  }
  for (const part of expected.keys()) {
    if (!files.has(part)) throw new HTTPException(400, `The part "${part}" is missing`);
  }
  return files;
}
