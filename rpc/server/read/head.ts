import { Refusal } from "../refusal.ts";
import { tooLarge } from "./body.ts";

// With no comma: of several types in one header, a browser goes by the last.
const JSON_TYPE = /^application\/json\s*(;[^,]*)?$/i;

const TAKES_EVENTS = /text\/(event-stream|\*)|\*\/\*/i;

/** Refuses a request for what its method and headers say, before any of the app's code runs. */
export function checkHead({ method, headers }: Request, maxBytes: number, isStream: boolean): void {
  if (method !== "POST") throw new Refusal(405, "The method must be POST", { allow: "POST" });
  // No form can send this type, and a script of another origin needs leave by CORS to send it.
  if (!JSON_TYPE.test(headers.get("content-type") ?? "")) {
    throw new Refusal(415, "The content type must be application/json");
  }
  if (isStream && !TAKES_EVENTS.test(headers.get("accept") ?? "*/*")) {
    throw new Refusal(
      406,
      "This route gives a stream: call it with stream(), or accept text/event-stream",
    );
  }
  if (Number(headers.get("content-length")) > maxBytes) throw tooLarge(maxBytes);
}
