import { HTTPException, internalError } from "../common/http_exception.ts";
import { createErrorResponse } from "../write/json_response.ts";
import type { FastifyReply, FastifyRequest, NodeRequest, NodeResponse } from "./host_types.ts";
import { sendResponse } from "./send_response.ts";
import { toRequest } from "./to_request.ts";

/**
 * Adapts a handler for `node:http`, Express or Fastify. It works under a mount path and behind a
 * JSON body parser. The framework's `req` and `res` are passed to the handler after the `Request`,
 * so its `context` can read them.
 *
 * @example
 * ```ts
 * import { createServer } from "node:http";
 * import { nodeListener, serve } from "@hulla/api-rpc";
 *
 * const server = createServer(nodeListener(serve({ prefix: "/rpc", routers: [] })));
 * ```
 */
export function nodeListener<Req extends object = object, Res extends object = object>(
  handler: (request: Request, req: Req, res: Res) => Response | Promise<Response>,
): (req: Req, res: Res) => Promise<void>;
export function nodeListener(
  handler: (request: Request, req: object, res: object) => Response | Promise<Response>,
): (req: NodeRequest | FastifyRequest, res: NodeResponse | FastifyReply) => Promise<void> {
  return async (req, res) => {
    const isFastify = "hijack" in res;
    const reply = isFastify ? res : undefined;
    const outgoing = isFastify ? res.raw : res;
    const incoming = isFastify ? (req as FastifyRequest).raw : req as NodeRequest;
    const signal = createDisconnectSignal(outgoing);
    let response: Response;
    try {
      const request = toRequest(incoming, req.body, signal);
      response = request instanceof HTTPException
        ? createErrorResponse(request)
        : await handler(request, req, res);
    } catch (error) {
      // The handler from `serve` never rejects, but a user's wrapper around it may.
      if (!signal.aborted) console.error("The handler failed:", error);
      response = createErrorResponse(internalError());
    }
    // Sending fails if other middleware has already responded, and an unhandled rejection would
    // crash the process.
    await sendResponse(response, outgoing, reply, signal).catch((error) => {
      if (!signal.aborted) console.error("The answer could not be sent:", error);
      if (!outgoing.writableEnded) outgoing.destroy();
    });
  };
}

/** Returns a signal that aborts if the connection closes before the response has ended. */
function createDisconnectSignal(outgoing: NodeResponse): AbortSignal {
  const controller = new AbortController();
  const onClose = (): void => {
    if (!outgoing.writableEnded) controller.abort();
  };
  if (outgoing.destroyed) onClose();
  else outgoing.on("close", onClose);
  return controller.signal;
}
