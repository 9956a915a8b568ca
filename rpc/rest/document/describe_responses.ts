import { isOptional, toBundle } from "../schema/convert.ts";
import { isFileSchema, type JSONSchema, listVariants } from "../schema/json_schema.ts";
import type { DescribedFailure } from "../table/failures.ts";
import type { Operation } from "../table/operation.ts";
import type { Components } from "./components.ts";
import type { OpenAPIResponse } from "./document_types.ts";

type Responses = Record<string, OpenAPIResponse>;

const SUCCESSES: Record<number, string> = {
  200: "OK",
  201: "Created",
  202: "Accepted",
  204: "No content",
};

function createProblemSchema(): JSONSchema {
  const issue = {
    type: "object",
    properties: {
      in: { type: "string", enum: ["path", "query", "body"] },
      path: { type: "array", items: { type: ["string", "integer"] } },
      message: { type: "string" },
    },
    required: ["in", "path", "message"],
  };
  return {
    type: "object",
    description: "An error, as the problem details of RFC 9457",
    properties: {
      status: { type: "integer" },
      detail: { type: "string" },
      issues: { type: "array", description: "What is wrong with invalid input", items: issue },
    },
    required: ["status"],
  };
}

/** Returns an operation's `responses`. `isSecured` says that it has a guard, a wrap or `security`. */
export function describeResponses(
  operation: Operation,
  id: string,
  isSecured: boolean,
  components: Components,
): Responses {
  const { endpoint, failures, guardFailures, convert } = operation;
  const problem = (): JSONSchema => components.add("Problem", createProblemSchema());
  const describeError = (description: string, schema = problem()): OpenAPIResponse => ({
    description,
    content: { "application/problem+json": { schema } },
  });

  const described: DescribedFailure[] = [
    ...failures,
    ...guardFailures.filter(({ status }) => isSecured || (status !== 401 && status !== 403)),
    ...endpoint.arity > 0 ? [{ status: 400, description: "Invalid input" }] : [],
  ];
  const responses = describeSuccess(operation, id, components, problem);
  for (const status of new Set(described.map((failure) => failure.status))) {
    const sharing = described.filter((failure) => failure.status === status);
    const description = [...new Set(sharing.map((failure) => failure.description))].join("; ");
    const data = sharing.flatMap(({ schema }, index) =>
      schema
        ? [components.link(toBundle(schema, "output", convert), `${id}${status}Data${index || ""}`)]
        : []
    );
    // `data` is never required: a thrown `CallError` may have this status and no data.
    const withData = {
      type: "object",
      properties: { data: data.length === 1 ? data[0]! : { anyOf: data } },
    };
    responses[status] = describeError(
      description,
      data.length > 0 ? { allOf: [problem(), withData] } : problem(),
    );
  }
  return {
    ...responses,
    "4XX": describeError("Another client error"),
    "5XX": describeError("A server error"),
  };
}

function describeSuccess(
  { endpoint, entry, inputs, convert }: Operation,
  id: string,
  components: Components,
  problem: () => JSONSchema,
): Responses {
  const { outputSchema, method, files } = endpoint;
  const { status = 200 } = entry;
  const noContent = { description: SUCCESSES[204]! };
  if (status === 204) return { 204: noContent };

  const description = SUCCESSES[status]!;
  const bundle = outputSchema
    ? toBundle(outputSchema, "output", convert)
    : { root: {}, defs: new Map() };
  const link = (root: JSONSchema): JSONSchema =>
    components.link({ ...bundle, root }, `${id}Result`);
  if (method === "stream") {
    // True even for a client that ignores the name of the `error` event.
    const schema = { anyOf: [link(bundle.root), problem()] };
    return { 200: { description, content: { "text/event-stream": { schema } } } };
  }

  const variants = listVariants(bundle.root, bundle.defs).filter((variant) => !variant.not);
  if (variants.length === 0) {
    return entry.status ? { [status]: { description } } : { 204: noContent };
  }
  const others = variants.filter((variant) => !isFileSchema(variant));
  // With no schema to say so, the option `files` on an endpoint that takes none means a download.
  const isDownload = outputSchema ? others.length < variants.length : files && !inputs.form;
  const isJSON = !isDownload || (!!outputSchema && others.length > 0);
  const content = {
    ...isJSON &&
      { "application/json": { schema: link(isDownload ? { anyOf: others } : bundle.root) } },
    ...isDownload && { "*/*": { schema: { type: "string", format: "binary" } } },
  };
  const mayBeUndefined = outputSchema
    ? isOptional(outputSchema) && !("default" in bundle.root)
    : !isDownload;
  return {
    [status]: { description, content },
    ...mayBeUndefined && !entry.status && { 204: noContent },
  };
}
