import type { Carrier, Operation, Schema } from "../model.ts";
import type { FullRule, Reading } from "../rules.ts";
import { holdsObjects, isOpen, isText } from "../schemas.ts";
import { type Choice, choicesIn, type Kind, preferred, schemaOf } from "./media.ts";
import { streamOf } from "./streams.ts";

/** The responses, where a success has the media types that a call will ask for. Those go into `rule`. */
export function mendResponses(
  { method, responses: given }: Operation,
  rule: FullRule,
  schemas: Map<string, Schema>,
): Record<string, Carrier> {
  const responses = Object.entries(given).map(([status, response]) =>
    [status === "default" ? status : status.toUpperCase(), response] as const
  );
  const statuses = responses.map(([status]) => status);
  const hasSuccess = statuses.some((status) => status.startsWith("2"));
  const failures = statuses.filter((status) => /^[345]/.test(status));
  if (statuses.includes("default") || failures.some((status) => status.endsWith("XX"))) {
    rule.failures = failures;
  }

  const hasContent = responses.some(([status, { content = {} }]) =>
    (hasSuccess ? status.startsWith("2") : status === "default") && status !== "204" &&
    Object.keys(content).length > 0
  );
  const accepted = new Set<string>();
  const successes: Carrier[] = [];
  const mended = responses.map(([status, response]): [string, Carrier] => {
    const isSuccess = hasSuccess ? status.startsWith("2") : status === "default";
    if (!isSuccess) return [status, asFailure(response, schemas)];
    if (status === "204" || status === "205" || method === "head") {
      return [status, { ...response, content: {} }];
    }

    const choices = choicesOf(response, schemas);
    const key = status === "default" ? "2XX" : status;
    // Nobody makes a GET for nothing, so its document has only left the body out.
    if (!hasContent && method === "get" && (key === "200" || key === "2XX")) {
      rule.read[key] = "jsonOrOther";
      return [status, { ...response, content: { "*/*": { schema: {} } } }];
    }
    successes.push(response);
    for (const { type } of choices) accepted.add(type);
    rule.read[key] = readingOf(choices, response, schemas);
    const content = choices.map((
      { type, kind, media },
    ) => [type === "application/*" ? "*/*" : type, { schema: schemaOf(kind, media) }]);
    return [status, { ...response, content: Object.fromEntries(content) }];
  });
  if (!hasSuccess && !statuses.includes("default") && method !== "head") {
    rule.read["2XX"] = "byType";
  }
  const isUsual = [...accepted].every((type) => /^(application\/json\s*(;|$)|\*\/\*)/.test(type));
  rule.accept = isUsual ? "" : [...accepted].join(", ");
  const stream = streamOf(successes, schemas);
  return { ...Object.fromEntries(mended), ...stream && { stream } };
}

/** JSON if the response has any, and else all of its types. A form is read as text, and multipart as a file. */
function choicesOf({ content = {} }: Carrier, schemas: Map<string, Schema>): Choice[] {
  const readAs: Partial<Record<Kind, Kind>> = { form: "text", multipart: "blob" };
  return preferred(content, [["json"], ["text", "form", "multipart", "blob"]], schemas)
    .map((choice) => ({ ...choice, kind: readAs[choice.kind] ?? choice.kind }));
}

function readingOf(
  choices: Choice[],
  { content = {} }: Carrier,
  schemas: Map<string, Schema>,
): Reading {
  const [first] = choices;
  if (!first) return "none";
  if (choices.some(({ kind }) => kind !== first.kind)) return "byType";
  // Tools write JSON for whatever they know nothing about, such as a log or a CSV file.
  if (first.kind === "json") {
    if (choices.some(({ media }) => isOpen(media.schema, schemas))) return "jsonOrOther";
    const isAlsoText = choicesIn(content, schemas).some(({ kind }) => kind === "text");
    if (choices.every(({ media }) => isText(media.schema, schemas))) {
      return isAlsoText ? "string" : "jsonOrText";
    }
  }
  // Under an open type, a server may send a string as JSON or as text.
  const isAnyType = choices.some(({ type }) => type === "*/*" || type === "application/*");
  return first.kind === "text" && isAnyType ? "string" : first.kind as Reading;
}

/** Swagger gives a download's media type to its errors too, though their schemas describe JSON. */
function asFailure(response: Carrier, schemas: Map<string, Schema>): Carrier {
  const [first] = preferred(response.content ?? {}, [["json"], ["text"], ["blob"]], schemas);
  const isJSON = first?.kind === "blob" && holdsObjects(first.media.schema, schemas);
  return isJSON ? { ...response, content: { "application/json": first.media } } : response;
}
