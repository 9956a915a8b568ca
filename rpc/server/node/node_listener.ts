import { HTTPException, internalError } from "../common/http_exception.ts";
import { createErrorResponse } from "../write/json_response.ts";
import type { FastifyReply, FastifyRequest, NodeRequest, NodeResponse } from "./host_types.ts";
import { sendResponse } from "./send_response.ts";
import { toRequest } from "./to_request.ts";

/**
 * Mounts a handler in `node:http`, Express or Fastify. It works under a mount path and behind a JSON
 * body parser. The handler gets the host's own two objects after the request, for its `context`.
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
    const [outgoing, reply] = "hijack" in res ? [res.raw, res] : [res];
    const incoming = reply ? (req as FastifyRequest).raw : req as NodeRequest;
    const signal = createDisconnectSignal(outgoing);
    let response: Response;
    try {
      const request = toRequest(incoming, req.body, signal);
      response = request instanceof HTTPException
        ? createErrorResponse(request)
        : await handler(request, req, res);
    } catch (error) {
      // Not from `serve`, which never rejects, but from what the app has wrapped round it.
      if (!signal.aborted) console.error("The handler failed:", error);
      response = createErrorResponse(internalError());
    }
    // Other middleware may have answered meanwhile, and a rejection here would end the process.
    await sendResponse(response, outgoing, reply, signal).catch((error) => {
      if (!signal.aborted) console.error("The answer could not be sent:", error);
      if (!outgoing.writableEnded) outgoing.destroy();
    });
  };
}

/** A signal that fires if the connection closes before the answer has ended. */
function createDisconnectSignal(outgoing: NodeResponse): AbortSignal {
  const controller = new AbortController();
  const onClose = (): void => {
    if (!outgoing.writableEnded) controller.abort();
  };
  if (outgoing.destroyed) onClose();
  else outgoing.on("close", onClose);
  return controller.signal;
}
