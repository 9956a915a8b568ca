import type { AnyTable } from "@hulla/api/adapter";
import type { ServedRouter } from "../../endpoint/served.ts";
import type { ServedEndpoint } from "../../server/common/target.ts";
import { listEndpoints } from "../../server/list_endpoints.ts";
import type { ToStandardJSONSchema } from "../schema/convert.ts";
import type { EndpointNames, RestEntryOptions, RestTable, Security } from "./entry_types.ts";
import { type FailureDescriptions, listFailures } from "./failures.ts";
import { type Inputs, mapInputs } from "./inputs.ts";
import { parseKey, type RouteKey } from "./key.ts";
import { type Operation, withKeyInErrors } from "./operation.ts";

/** The options of {@linkcode rest}. */
export interface RestOptions<GuardFailures extends FailureDescriptions = FailureDescriptions> {
  /**
   * Describes, once for the table, the failures of guards, wraps, middleware and `context`. The document
   * lists a 401 or a 403 on each operation with a guard, a wrap or `security`, and any other on all.
   */
  readonly guardFailures?: GuardFailures;
  /**
   * The security of each operation in the table.
   * @default Any of the document's schemes for an endpoint with a guard, and none for any other
   */
  readonly security?: Security;
  /**
   * Converts a schema that has no JSON Schema of its own: `toStandardJsonSchema` for valibot, or
   * `(schema) => z.toJSONSchema(schema, { unrepresentable: "any" })` for zod/mini.
   */
  readonly jsonSchema?: ToStandardJSONSchema;
}

/** A table of REST routes, for `serveRest` and `openapiDocument`. */
export interface RestRoutes<Router extends ServedRouter = ServedRouter> {
  /** The router whose endpoints it serves. */
  readonly router: Router;
  /** For `serveRest` and `openapiDocument`. It is not public API. */
  readonly "~operations": readonly unknown[];
}

type Entry = RestEntryOptions & { readonly to: string; readonly failures?: FailureDescriptions };

/**
 * Maps REST routes to a router's endpoints. A key's names fill the arguments in order, and the rest of the
 * last argument is the body, or the query for GET and DELETE. Each entry must describe the failures that
 * its endpoint can return.
 *
 * @example
 * ```ts
 * import { fail, serverApi } from "@hulla/api-rpc";
 * import { rest } from "@hulla/api-rpc/rest";
 * import { z } from "zod";
 *
 * const a = serverApi();
 * const byId = a.endpoint.get("byId", z.int(), (id) => id === 1 ? { id } : fail(404, "No such user"));
 * const users = a.router({ name: "users", routes: [byId] });
 *
 * const routes = rest(users, { "GET /users/:id": { to: "byId", failures: { 404: "No such user" } } });
 * ```
 *
 * @throws {TypeError} If a key does not fit its endpoint, or an input schema has no JSON Schema.
 */
export function rest<
  Router extends ServedRouter,
  To extends Record<keyof To, EndpointNames<T>>,
  GuardFailures extends FailureDescriptions = Record<never, never>,
  T extends AnyTable = Router["~routes"],
>(
  router: Router,
  table: RestTable<To, NoInfer<T>, NoInfer<GuardFailures>>,
  options?: RestOptions<GuardFailures>,
): RestRoutes<Router> & Pick<Router, "~needsContext" & keyof Router>;
export function rest(router: ServedRouter, table: object, options: RestOptions = {}): RestRoutes {
  const endpoints = listEndpoints(router);
  const toOperation = (key: string, { to, failures, ...entry }: Entry): Operation => {
    const endpoint = endpoints.get(to);
    if (!endpoint) throw new TypeError("there is no such endpoint");
    const route = parseKey(key);
    const inputs = mapInputs(route, endpoint.schemas, options.jsonSchema);
    assertServable(route, endpoint, inputs, entry);
    return {
      ...route,
      key,
      endpoint,
      entry: { ...options.security && { security: options.security }, ...entry },
      inputs,
      failures: listFailures(failures),
      guardFailures: listFailures(options.guardFailures),
      convert: options.jsonSchema,
    };
  };
  const operations = Object.entries(table).map(([key, entry]: [string, Entry]) =>
    withKeyInErrors(key, router.routerName, entry.to, () => toOperation(key, entry))
  );
  return { router, "~operations": operations };
}

/** Returns the operations of these tables. */
export function listOperations(routes: readonly RestRoutes[]): Operation[] {
  return routes.flatMap((table) => table["~operations"] as Operation[]);
}

function assertServable(
  { method }: RouteKey,
  endpoint: ServedEndpoint,
  { form }: Inputs,
  { status = 200 }: RestEntryOptions,
): void {
  if (method === "GET" && endpoint.method === "call") {
    throw new TypeError("a link can make a GET, so it needs an endpoint made by .get or .stream");
  }
  if (![200, 201, 202, 204].includes(status)) {
    throw new TypeError("its status must be 200, 201, 202 or 204");
  }
  if (endpoint.method === "stream" && status !== 200) {
    throw new TypeError("a stream's status must be 200");
  }
  if (!form) return;
  if (!endpoint.files) {
    throw new TypeError("it takes a file, so the endpoint needs the option files: true");
  }
  const { args, fn } = Reflect.get(endpoint.adapter, "~interceptors") ?? {};
  if (args || fn) {
    throw new TypeError(
      "an upload is read after the guards, so the changes of the router's args or fn interceptor would be lost",
    );
  }
}
