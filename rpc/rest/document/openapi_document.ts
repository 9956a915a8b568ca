import { type Operation, withKeyInErrors } from "../table/operation.ts";
import { createPathTree } from "../table/path_tree.ts";
import { listOperations, type RestRoutes } from "../table/rest.ts";
import { Components } from "./components.ts";
import { describeRequest } from "./describe_request.ts";
import { describeResponses } from "./describe_responses.ts";
import type { OpenAPIDocument, OpenAPIOperation } from "./document_types.ts";

/** The options of {@linkcode openapiDocument}. All but `routes` go into the document as they are. */
export interface OpenAPIDocumentConfig {
  /** The tables from `rest`. */
  readonly routes: readonly RestRoutes[];
  /** The API's title and version, and any other field of OpenAPI's Info Object. */
  readonly info: Readonly<OpenAPIDocument["info"]>;
  /**
   * Where the API is served, including the handler's `prefix`.
   * @default [{ url: "/" }]
   */
  readonly servers?: Readonly<OpenAPIDocument["servers"]>;
  /** The descriptions of the operations' tags. */
  readonly tags?: Readonly<NonNullable<OpenAPIDocument["tags"]>>;
  /** The ways to authenticate. An endpoint with a guard accepts any one of them, by default. */
  readonly securitySchemes?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
}

/**
 * Writes the OpenAPI 3.1 document of REST tables, as plain data that you may edit before serving it.
 *
 * @example
 * ```ts
 * import { serverApi } from "@hulla/api-rpc";
 * import { openapiDocument, rest } from "@hulla/api-rpc/rest";
 * import { z } from "zod";
 *
 * const a = serverApi();
 * const math = a.router({ name: "math", routes: [a.endpoint.get("double", z.int(), (n) => n * 2)] });
 * const routes = [rest(math, { "GET /double/:n": { to: "double" } })];
 *
 * const document = openapiDocument({ routes, info: { title: "Math", version: "1" } });
 * document.paths["/double/{n}"]?.get?.operationId; // "mathDouble"
 * ```
 *
 * @throws {TypeError} If two routes, operation ids or schema names conflict, or an output has no JSON form.
 */
export function openapiDocument(
  { routes, info, servers = [{ url: "/" }], tags, securitySchemes }: OpenAPIDocumentConfig,
): OpenAPIDocument {
  const operations = listOperations(routes);
  // It throws for routes that `serveRest` would not accept together.
  createPathTree(operations);
  const components = new Components();
  const paths: OpenAPIDocument["paths"] = {};
  const keysById = new Map<string, string>();

  for (const operation of operations) {
    const { key, method, segments, endpoint: { adapter: { routerName }, route } } = operation;
    withKeyInErrors(key, routerName, route, () => {
      const id = operation.entry.operationId ?? toCamelCase(`${routerName}-${route}`);
      if (keysById.has(id)) {
        throw new TypeError(
          `"${keysById.get(id)}" has the operationId "${id}" too; give one of them another`,
        );
      }
      keysById.set(id, key);
      const path = `/${
        segments.map((each) => each.startsWith(":") ? `{${each.slice(1)}}` : each).join("/")
      }`;
      paths[path] ??= {};
      paths[path][method.toLowerCase()] = describeOperation(
        operation,
        id,
        Object.keys(securitySchemes ?? {}),
        components,
      );
    });
  }
  const schemas = Object.fromEntries(components.schemas);
  // Through JSON, so that the document shares no object with the tables, or between its own parts.
  return JSON.parse(
    JSON.stringify({
      openapi: "3.1.0",
      info,
      servers,
      tags,
      paths,
      components: { schemas, securitySchemes },
    }),
  );
}

function describeOperation(
  operation: Operation,
  id: string,
  schemes: string[],
  components: Components,
): OpenAPIOperation {
  const { endpoint, entry } = operation;
  const {
    summary = endpoint.route,
    description,
    tags = [endpoint.adapter.routerName],
    deprecated,
  } = entry;
  const security = entry.security ??
    (endpoint.hasGuard ? schemes.map((scheme) => ({ [scheme]: [] })) : []);
  const unknown = security.flatMap(Object.keys).find((scheme) => !schemes.includes(scheme));
  if (unknown) throw new TypeError(`its security names "${unknown}", which securitySchemes lacks`);
  const owner = id.replace(/[^\w.-]/g, "_");
  const isSecured = endpoint.hasGuard || endpoint.hasWrap || security.length > 0;
  return {
    operationId: id,
    summary,
    ...description !== undefined && { description },
    tags: [...tags],
    ...deprecated && { deprecated },
    security: security as OpenAPIOperation["security"],
    ...describeRequest(operation, owner, components),
    responses: describeResponses(operation, owner, isSecured, components),
  };
}

function toCamelCase(text: string): string {
  return text.replace(/[^a-z\d]+(.?)/gi, (_, first) => first.toUpperCase());
}
