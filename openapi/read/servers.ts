import type { Warn } from "../model/warnings.ts";
import type { Node } from "./node.ts";
import type { ReferenceResolver } from "./references.ts";

/** The servers that an operation, or its path item, declares. */
export interface OperationServers {
  readonly place: string;
  readonly urls: string[];
}

/**
 * Returns the URLs in a `servers` list. They only affect a warning, so invalid entries are skipped.
 */
export async function readServerURLs(
  list: Node | undefined,
  references: ReferenceResolver,
): Promise<string[]> {
  const servers = list && await references.resolve(list).catch(() => undefined);
  const listed: unknown[] = Array.isArray(servers?.value) ? servers.value : [];
  const urls: string[] = [];
  for (const index of listed.keys()) {
    const item = servers!.at(`${index}`);
    const url = (item && await references.resolve(item).catch(() => undefined))?.at("url")?.value;
    if (typeof url === "string") urls.push(url.replace(/\/+$/, ""));
  }
  return urls;
}

/** Warns about each operation that needs a different `baseURL` from the rest. */
export function warnAboutOwnServers(
  operations: OperationServers[],
  rootURLs: string[],
  warn: Warn,
): void {
  // If the root has no `servers`, every operation may be repeating the same one.
  const allHaveServers = operations.every(({ urls }) => urls.length > 0);
  const defaultURLs = rootURLs.length === 0 && allHaveServers
    ? operations[0]?.urls ?? []
    : rootURLs;
  for (const { place, urls } of operations) {
    if (urls.length === 0 || urls.some((url) => defaultURLs.includes(url))) continue;
    warn({
      kind: "servers",
      place,
      text: `${place} has servers of its own, but will go to baseURL`,
    });
  }
}
