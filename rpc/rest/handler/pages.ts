// The OpenAPI document and its reference page.
import type { Keyed } from "../table/path_tree.ts";

/** A fixed response, served without running `context`. */
export interface Page extends Keyed {
  readonly contentType: string;
  readonly body: Uint8Array<ArrayBuffer>;
}

/** Returns the pages that these options of `serveRest` ask for. `base` is the normalized prefix. */
export function createPages(
  base: string,
  document: object | undefined,
  reference: string | undefined,
): Page[] {
  if (!document) {
    if (reference === undefined) return [];
    throw new TypeError("Cannot serve the reference page: it needs the option document");
  }
  const json = createPage("openapi.json", "application/json", JSON.stringify(document));
  if (reference === undefined) return [json];
  const title = `${(document as { info?: { title?: string } }).info?.title ?? "API"}`;
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHTML(title)}</title>
<body>
<script id="api-reference" data-url="${escapeHTML(`${base}/openapi.json`)}" data-configuration="${
    escapeHTML(SCALAR_OPTIONS)
  }"></script>
<script src="${escapeHTML(reference)}"></script>
</html>
`;
  return [json, createPage("docs", "text/html; charset=utf-8", html)];
}

/** Turns off what Scalar would load from, or send to, its own hosts. */
const SCALAR_OPTIONS = '{"withDefaultFonts":false,"telemetry":false,"agent":{"disabled":true}}';

function createPage(name: string, contentType: string, text: string): Page {
  return {
    key: `GET /${name}`,
    method: "GET",
    segments: [name],
    contentType,
    body: new TextEncoder().encode(text),
  };
}

function escapeHTML(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Creates the response to a GET or a HEAD of a page. */
export function createPageResponse({ contentType, body }: Page, { method }: Request): Response {
  const headers = {
    "content-type": contentType,
    "content-length": `${body.length}`,
    "cache-control": "no-cache",
    "x-content-type-options": "nosniff",
  };
  // A copy, since some runtimes detach the bytes that they send.
  return new Response(method === "HEAD" ? null : body.slice(), { headers });
}
