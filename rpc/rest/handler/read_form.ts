// An upload is read only after the guards, so that an unauthorised caller cannot make the server buffer it.
import { createPendingFile } from "../../endpoint/pending_files.ts";
import { HTTPException } from "../../server/common/http_exception.ts";
import type { Target } from "../../server/common/target.ts";
import { tooLargeError } from "../../server/read/body.ts";
import { MultipartReader } from "../../server/read/multipart_reader.ts";
import { decodeUTF8 } from "../../server/read/reader.ts";
import { createFile, MAX_FILES } from "../../wire/files.ts";
import { truncate } from "../../wire/truncate.ts";
import type { Inputs } from "../table/inputs.ts";
import { InvalidRequestError, type RestIssue } from "./invalid_input.ts";
import { MAX_PAIRS, type Pair, readPairs } from "./read_pairs.ts";

const FILENAME = /^content-disposition:.*;\s*filename=(?:"([^"]*)"|([^\s";]+))/im;
const CONTENT_TYPE = /^content-type:[ \t]*(.*)/im;

/**
 * Returns the placeholder for an upload's last argument. It shows `urlFields`, and throws for anything
 * else: a guard that saw `undefined` in place of a form field could let the call in.
 */
export function createPendingForm(
  request: Request,
  target: Target,
  inputs: Inputs,
  urlFields: Record<string, unknown>,
  decoder: TextDecoder,
): object {
  const reader = new MultipartReader(request, target.maxBytes);
  let reading: Promise<object> | undefined;
  async function read(): Promise<object> {
    const issues: RestIssue[] = [];
    const pairs = await readParts(reader, target, inputs, decoder);
    const options = {
      place: "body",
      parameters: inputs.form!,
      path: inputs.path,
      ignoresUnknown: false,
    } as const;
    const fields = [...readPairs(pairs, options, issues)].map(([{ name }, value]) => [name, value]);
    if (issues.length > 0) throw new InvalidRequestError(issues);
    return { ...Object.fromEntries(fields), ...urlFields };
  }

  const isVisible = (key: string | symbol): boolean =>
    typeof key === "symbol" || key === "then" ||
    !!(inputs.path.get(key) ?? inputs.query.get(key))?.isField;
  const guarded =
    <T>(trap: (target: object, key: string | symbol) => T) =>
    (target: object, key: string | symbol): T =>
      isVisible(key) ? trap(target, key) : throwUnread(`the field "${key as string}"`);
  // Only a Proxy can tell that an object's keys are being listed.
  return new Proxy(createPendingFile(urlFields, () => reading ??= read()), {
    get: guarded(Reflect.get),
    has: guarded(Reflect.has),
    getOwnPropertyDescriptor: guarded(Reflect.getOwnPropertyDescriptor),
    ownKeys: () => throwUnread("the fields"),
    set: () => throwUnread("the fields"),
  });
}

function throwUnread(what: string): never {
  throw new TypeError(
    `Cannot use ${what} of an upload before its guards have passed: move the field to the URL, or the check to a wrap`,
  );
}

async function readParts(
  reader: MultipartReader,
  { maxJSONBytes }: Target,
  { form }: Inputs,
  decoder: TextDecoder,
): Promise<Pair[]> {
  const pairs: Pair[] = [];
  let [parts, files, textBytes] = [0, 0, 0];
  for (let name = await reader.nextPart(); name !== undefined; name = await reader.nextPart()) {
    if (++parts > MAX_PAIRS) {
      throw new HTTPException(400, `The form has more than ${MAX_PAIRS} parts`);
    }
    const [, quoted, bare] = FILENAME.exec(reader.partHeaders) ?? [];
    const filename = quoted ?? bare;
    const parameter = form!.get(name) ?? form!.get(name.replace(/\[\]$/, ""));
    if (filename === undefined || (parameter && !parameter.isFile)) {
      const bytes = await reader.readBytes(maxJSONBytes, `The part "${truncate(name)}"`);
      textBytes += bytes.length;
      if (textBytes > maxJSONBytes) throw tooLargeError(maxJSONBytes, "The form's text");
      pairs.push([name, decodeUTF8(bytes, decoder)]);
      continue;
    }
    if (++files > MAX_FILES) {
      throw new HTTPException(400, `A call takes at most ${MAX_FILES} files`);
    }
    const type = CONTENT_TYPE.exec(reader.partHeaders)?.[1]?.trim() ?? "";
    const file = createFile(await reader.readBlobs(), { name: unescapeFilename(filename), type });
    // That is how a browser sends a file input that was left empty.
    if (filename !== "" || file.size > 0) pairs.push([name, file]);
  }
  return pairs;
}

/** Undoes the only three escapes that browsers apply. */
function unescapeFilename(name: string): string {
  return name.replace(/%(22|0D|0A)/g, decodeURIComponent);
}
