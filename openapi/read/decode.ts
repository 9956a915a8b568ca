import { DocumentError } from "../model/document_error.ts";

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Any other encoding throws. */
export function decode(bytes: Uint8Array, file: string): string {
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-32") throw new DocumentError(file, "it is UTF-32; save it as UTF-8");
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const [readable] = new TextDecoder(encoding).decode(bytes).split("\ufffd");
    const line = readable!.split("\n").length;
    throw new DocumentError(
      `${file}:${line}`,
      `it is not valid ${encoding.toUpperCase()}; save it as UTF-8`,
    );
  }
}

/** A document starts with a byte-order mark or with ASCII, so four bytes identify its encoding. */
function detectEncoding([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return "utf-32";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return "utf-8";
}
