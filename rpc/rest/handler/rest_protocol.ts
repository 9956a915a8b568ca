import { REJECTED_INPUT } from "../../endpoint/route.ts";
import { HTTPException } from "../../server/common/http_exception.ts";
import type { CORSOptions } from "../../server/cors.ts";
import type { Protocol } from "../../server/handle_request.ts";
import { drainBody } from "../../server/read/drain.ts";
import { assertNotForged } from "./csrf.ts";
import { InvalidRequestError } from "./invalid_input.ts";
import { isStream, type RestMatch } from "./matcher.ts";
import { createPageResponse } from "./pages.ts";
import { createExceptionResponse, createProblemResponse, serializeProblem } from "./problem.ts";
import { assertBodyHeaders, hasMultipartType, readArguments } from "./read_arguments.ts";
import { parseQuery } from "./read_pairs.ts";
import { writeResult, writeStream } from "./write_result.ts";

/** How `serveRest` runs a request, and reports its error. */
export function createRestProtocol(cors: CORSOptions | undefined): Protocol<RestMatch> {
  return {
    async run({ route, pathValues }, scope): Promise<Response> {
      const { request, settings: { decoder } } = scope;
      if (!("target" in route)) return createPageResponse(route, request);
      const { target, inputs } = route;
      if (target.method !== "get") assertNotForged(request, cors);
      assertBodyHeaders(request, target, inputs);
      const query = parseQuery(request.url);

      const pendingContext = scope.loadContext();
      if (pendingContext) await pendingContext;
      const { args, issues } = await readArguments(
        request,
        target,
        inputs,
        { pathValues, query },
        decoder,
      );
      const extra = scope.createCallContext(target);
      if (issues.length > 0) {
        Object.assign(extra, {
          [REJECTED_INPUT]: { schemas: target.schemas, error: new InvalidRequestError(issues) },
        });
      }
      const returned = await target.adapter.invoke(target.method, target.route, args, extra);
      // Middleware may have returned without calling the endpoint, leaving the upload unread.
      if (inputs.form) await drainBody(request);
      return target.method === "stream"
        ? writeStream(returned, extra.signal, route, scope)
        : await writeResult(returned, route, scope);
    },
    async toErrorResponse(error, match, scope, headers): Promise<Response> {
      if (error instanceof HTTPException) return createExceptionResponse(error, headers);
      const operation = match && "target" in match.route ? match.route : undefined;
      return createProblemResponse(await serializeProblem(error, operation, scope), headers);
    },
    isStream: ({ route }) => isStream(route),
    isUpload: hasMultipartType,
  };
}
