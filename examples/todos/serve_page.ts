import { buildSync } from "esbuild";
import { todoAPI } from "./server.ts";

const TITLES = [
  "Renew the passport",
  "Return the library books",
  "Oil the bicycle chain",
  "Book the dentist",
  "Water the fern",
  "Buy tea",
];

/** Bundles the page, and serves it beside the to-do API on a free loopback port. */
export function servePage(): Deno.HttpServer<Deno.NetAddr> {
  const folder = `${import.meta.dirname}/page`;
  const [script] = buildSync({
    entryPoints: [`${folder}/main.tsx`],
    tsconfig: `${folder}/../../../tsconfig.json`,
    bundle: true,
    // Not minified, since the page shows its own code.
    define: { "process.env.NODE_ENV": '"production"' },
    write: false,
  }).outputFiles;
  const files = new Map([
    ["/", { type: "text/html", text: Deno.readTextFileSync(`${folder}/index.html`) }],
    ["/style.css", { type: "text/css", text: Deno.readTextFileSync(`${folder}/style.css`) }],
    ["/main.js", { type: "text/javascript", text: script!.text }],
  ]);
  const answer = todoAPI(TITLES);
  return Deno.serve({ hostname: "127.0.0.1", port: 0 }, (request) => {
    const file = files.get(new URL(request.url).pathname);
    if (!file) return answer(request);
    return new Response(file.text, { headers: { "content-type": `${file.type}; charset=utf-8` } });
  });
}

if (import.meta.main) servePage();
