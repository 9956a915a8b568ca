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

  const isSuccess = (status: string): boolean =>
    hasSuccess ? status.startsWith("2") : status === "default";
  const mayHaveBody = (status: string): boolean =>
    status !== "204" && status !== "205" && method !== "head";
  const declared = responses.filter(([status]) => isSuccess(status) && mayHaveBody(status));
  // Nobody makes a GET for nothing, so its document has only left the body out.
  const isLeftOut = method === "get" &&
    declared.every(([, { content = {} }]) => Object.keys(content).length === 0);
  const bodies = new Map(
    declared.map((
      [status, response],
    ) => [
      status,
      isLeftOut && ["200", "2XX", "default"].includes(status)
        ? UNKNOWN_BODY
        : bodyOf(response, schemas),
    ]),
  );

  for (const [status, { reading }] of bodies) {
    rule.read[status === "default" ? "2XX" : status] = reading;
  }
  if (!hasSuccess && !statuses.includes("default") && method !== "head") {
    rule.read["2XX"] = "byType";
  }
  const accepted = [...new Set([...bodies.values()].flatMap(({ types }) => types))];
  const isUsual = accepted.every((type) => /^(application\/json\s*(;|$)|\*\/\*)/.test(type));
  rule.accept = isUsual ? "" : accepted.join(", ");

  const mended = responses.map(([status, response]) => [
    status,
    isSuccess(status)
      ? { ...response, content: bodies.get(status)?.content ?? {} }
      : asFailure(response, schemas),
  ]);
  const stream = streamOf(declared.map(([, response]) => response), schemas);
  return { ...Object.fromEntries(mended), ...stream && { stream } };
}

/** A success's body: the media types to ask for, how to read it, and the schemas of what that gives. */
interface Body {
  readonly types: string[];
  readonly reading: Reading;
  readonly content: Carrier["content"];
}

const UNKNOWN_BODY: Body = {
  types: [],
  reading: "jsonOrOther",
  content: { "*/*": { schema: {} } },
};

function bodyOf(response: Carrier, schemas: Map<string, Schema>): Body {
  const choices = choicesOf(response, schemas);
  const content = choices.map((
    { type, kind, media },
  ) => [type === "application/*" ? "*/*" : type, { schema: schemaOf(kind, media) }]);
  return {
    types: choices.map(({ type }) => type),
    reading: readingOf(choices, response, schemas),
    content: Object.fromEntries(content),
  };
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
