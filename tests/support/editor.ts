import { join } from "node:path";
import ts from "typescript";
import { openEditor } from "../../scripts/editor.ts";
import { ROOT } from "../../scripts/shell.ts";

const APP =
  `import { skipToken, useInfiniteQuery, useMutation, useQuery } from "@tanstack/react-query";
import useSWR from "swr";
import { z } from "zod";
import { api } from "@hulla/api";
import { infiniteQuery, mutation, query, queryKey } from "@hulla/api-query";
import { request, resolve, rq } from "@hulla/api-request";
import { failed, openapi } from "@hulla/api-request/openapi";
import { endpoint, fail, remote, serve, served, serverApi } from "@hulla/api-rpc";
import { keyFilter, mutation as swrMutation, skip, swr, swrInfinite } from "@hulla/api-swr";
import { safe } from "@hulla/control/adapter";
import type { paths } from "./examples/todos/generated.ts";

interface Order { id: number; item: string }
const a = api({ methods: (ctx) => ({ request: request(ctx), endpoint: endpoint(ctx) }) });
const adapters = { query, infiniteQuery, mutation, queryKey, swr, swrInfinite, swrMutation, keyFilter, safe };
const routes = [
  a.request.get("byId", (id: number) => rq({ url: "/orders/:id", params: { id } }), resolve<Order>),
  a.request.get("list", "/orders", resolve<Order[]>),
  a.request.patch("rename", (id: number, item: string) => ({ url: "/", data: { id, item } }), resolve<Order>),
];
const orders = a.router({ name: "orders", routes, adapters });
const onServer = a.router({
  name: "words",
  routes: [a.endpoint("length", z.string(), (word) => word.length), a.endpoint("all", [], () => ["a"]),
    a.endpoint.stream("each", [], async function* () { yield "a"; })],
  adapters: { served },
});
const words = a.router({ name: "words", routes: remote<typeof onServer>(), adapters });
const backEnd = serverApi<{ db: { url: string }; user: string | null }>();
const User = z.object({ name: z.string() });
const member = backEnd.endpoint.wrap((_, next, { orgId }: { orgId: string }) => orgId ? next() : fail(403, "No"));
const people = backEnd.router({ name: "people", routes: [backEnd.endpoint("me", [], (ctx) => ctx.user)], adapters: { query } });
const todos = a.router({ name: "todos", routes: openapi<paths>(), adapters: { ...adapters, failed } });
`;

const { service, file, type } = openEditor(join(ROOT, "tsconfig.json"), join(ROOT, "app.ts"));

/** The compiler's messages for each of these lines, in an app with a router of each kind. */
export function messagesFor(lines: string[]): string[] {
  type(APP + lines.join(";\n"));
  const first = APP.split("\n").length - 1;
  const messages = lines.map((): string[] => []);
  for (const { file: source, start, messageText } of service.getSemanticDiagnostics(file)) {
    const message = ts.flattenDiagnosticMessageText(messageText, "\n");
    const ofLine = messages[source!.getLineAndCharacterOfPosition(start!).line - first];
    if (!ofLine) throw new Error(`Cannot compile the app: ${message}`);
    ofLine.push(message);
  }
  return messages.map((ofLine) => ofLine.join("\n"));
}

/** Types a line into that app, and gives the place of the `^` in it. */
function placeIn(line: string): number {
  type(`${APP}${line.replace("^", "")}`);
  return APP.length + line.indexOf("^");
}

/** What hovering shows at the `^`, on one line. */
export function hoverAt(line: string): string {
  const place = placeIn(line);
  return ts.displayPartsToString(service.getQuickInfoAtPosition(file, place)!.displayParts).replace(
    /\s+/g,
    " ",
  );
}

/** The parameters and the result that signature help shows at the `^`. */
export function signatureAt(line: string): string {
  const place = placeIn(line);
  const { items, selectedItemIndex } = service.getSignatureHelpItems(file, place, undefined)!;
  const { parameters, suffixDisplayParts } = items[selectedItemIndex]!;
  const shown = parameters.map(({ displayParts }) => ts.displayPartsToString(displayParts));
  return `(${shown.join(", ")}${ts.displayPartsToString(suffixDisplayParts)}`.replace(/\s+/g, " ");
}

/** The names that completion offers at the `^`. */
export function completionsAt(line: string): string[] {
  const place = placeIn(line);
  return service.getCompletionsAtPosition(file, place, {})!.entries.map(({ name }) => name).sort();
}
