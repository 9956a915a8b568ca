// Builders for the OpenAPI documents in the generator's tests.
import { serve } from "../../examples/loopback.ts";
import { toBytes } from "./generated.ts";

export const [text, number] = [{ type: "string" }, { type: "integer" }];
export const file = { ...text, format: "binary" };
export const [FORM, MULTIPART] = ["application/x-www-form-urlencoded", "multipart/form-data"];
export const list = (items: object) => ({ type: "array", items });
export const object = (properties: object, required = Object.keys(properties)) => ({
  type: "object",
  properties,
  required,
});
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
/** A request body or a response with one media type. */
export const bodyWith = (schema: object, type = "application/json") => ({
  required: true,
  content: { [type]: { schema } },
});
/** A path item whose POST takes and returns this schema. */
export const echoPath = (schema: object) => ({
  post: { requestBody: bodyWith(schema), responses: { 200: bodyWith(schema) } },
});
export const createDocument = (paths: object, schemas = {}) =>
  toBytes({ openapi: "3.1.0", paths, components: { schemas } });

/** A valid document that uses every feature that the generator reads. */
export const FULL_DOCUMENT = {
  openapi: "3.1.0",
  servers: [{ url: "https://shop.example" }],
  paths: {
    "/lamps/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: text }],
      put: {
        summary: "Replace a lamp",
        servers: [{ url: "https://shop.example/" }],
        parameters: [
          { $ref: "#/components/parameters/Tags" },
          {
            name: "filter",
            in: "query",
            content: { "application/json": { schema: object({ a: text }) } },
          },
        ],
        requestBody: {
          required: true,
          content: {
            "application/json": { schema: ref("Lamp") },
            "multipart/form-data": {
              schema: object({
                photo: { ...text, contentMediaType: "image/png" },
                tags: list(text),
              }),
              encoding: {
                tags: { style: "form", explode: false },
                photo: { contentType: "image/png" },
              },
            },
          },
        },
        responses: {
          200: {
            description: "The lamp",
            headers: { "x-left": { schema: number } },
            ...bodyWith(ref("Lamp")),
          },
          201: { content: { "text/event-stream": { schema: ref("Bulb") } } },
          default: { $ref: "#/components/responses/Problem" },
        },
      },
    },
  },
  components: {
    parameters: { Tags: { name: "tags", in: "query", style: "pipeDelimited", schema: list(text) } },
    responses: { Problem: bodyWith({ type: "object", additionalProperties: text }) },
    schemas: {
      Lamp: {
        oneOf: [ref("Bulb"), ref("Tube")],
        discriminator: { propertyName: "kind", mapping: { bulb: ref("Bulb").$ref } },
      },
      Bulb: object({
        kind: text,
        id: { ...number, readOnly: true },
        tint: { type: ["string", "null"], enum: ["warm", "cold"], default: "warm" },
      }),
      Tube: {
        allOf: [ref("Bulb"), { patternProperties: { "^x": number } }],
        required: ["id"],
        deprecated: true,
      },
      Size: { type: "array", prefixItems: [number, { const: "cm", format: "unit" }] },
    },
  },
};

/** Calls an operation on a local server, and returns the request's target (path and query) and body. */
// deno-lint-ignore no-explicit-any -- the client is generated at run time, so it has no static type
export async function captureRequest(client: any, method: string, path: string, input: object) {
  let sent!: { target: string; body: Response };
  await using server = serve(async (request) => {
    const body = new Response(await request.arrayBuffer(), { headers: request.headers });
    sent = { target: request.url.slice(server.url.length), body };
    return Response.json({});
  });
  await client.with({ baseURL: server.url })[method](path, input);
  return sent;
}
