// The parts of an OpenAPI document, for the generator's tests.
import { serve } from "../../examples/loopback.ts";
import { bytesOf } from "./generated.ts";

export const [text, number] = [{ type: "string" }, { type: "integer" }];
export const list = (items: object) => ({ type: "array", items });
export const object = (properties: object, required = Object.keys(properties)) => ({
  type: "object",
  properties,
  required,
});
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const carrying = (schema: object, type = "application/json") => ({
  required: true,
  content: { [type]: { schema } },
});
export const exchanging = (schema: object) => ({
  post: { requestBody: carrying(schema), responses: { 200: carrying(schema) } },
});
export const documentOf = (paths: object, schemas = {}) =>
  bytesOf({ openapi: "3.1.0", paths, components: { schemas } });

/** What a server gets from a call. */
// deno-lint-ignore no-explicit-any -- a client that was generated just now
export async function sentBy(client: any, method: string, path: string, input: object) {
  let sent!: { target: string; body: Response };
  await using server = serve(async (request) => {
    const body = new Response(await request.arrayBuffer(), { headers: request.headers });
    sent = { target: request.url.slice(server.url.length), body };
    return Response.json({});
  });
  await client.with({ baseURL: server.url })[method](path, input);
  return sent;
}
