import { Refusal } from "./refusal.ts";

// With no comma: of several types in one header, a browser goes by the last.
const JSON_TYPE = /^application\/json\s*(;[^,]*)?$/i;

/** Refuses a request for what its method and headers say, before any of the app's code runs. */
export function checkHead({ method, headers }: Request, maxBytes: number): void {
  if (method !== "POST") throw new Refusal(405, "The method must be POST", { allow: "POST" });
  // No form can send this type, and a script of another origin needs leave by CORS to send it.
  if (!JSON_TYPE.test(headers.get("content-type") ?? "")) {
    throw new Refusal(415, "The content type must be application/json");
  }
  if (Number(headers.get("content-length")) > maxBytes) throw tooLarge(maxBytes);
}

/** Refuses what is not UTF-8. */
export function strictDecoder(): TextDecoder {
  return new TextDecoder("utf-8", { fatal: true });
}

/** The body as text. It counts what comes, since the length may be missing or understated. */
export async function readBody(
  { body }: Request,
  maxBytes: number,
  decoder: TextDecoder,
): Promise<string> {
  if (!body) return "";
  const reader = body.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      size += step.value.byteLength;
      // The stream is left unread, not cancelled: on Node that would drop the connection unanswered.
      if (size > maxBytes) break;
      chunks.push(step.value);
    }
  } catch {
    throw new Refusal(400, "The body was cut short");
  }
  if (size > maxBytes) throw tooLarge(maxBytes);
  try {
    return decoder.decode(joined(chunks, size));
  } catch {
    throw new Refusal(400, "The body is not valid UTF-8");
  }
}

function joined(chunks: Uint8Array[], size: number): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.byteLength;
  }
  return bytes;
}

/** The rest of the body is still on its way, so the connection cannot carry another request. */
function tooLarge(maxBytes: number): Refusal {
  return new Refusal(413, `The body is larger than ${maxBytes} bytes`, { connection: "close" });
}
