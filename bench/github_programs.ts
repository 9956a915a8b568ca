import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../scripts/shell.ts";
import type { Program } from "./type_programs.ts";

const GITHUB = join(ROOT, "bench/peers/node_modules/@octokit/openapi-types/types.d.ts");

/** 200 of GitHub's paths that have a GET which needs an owner and a repository, or a name, and no more. */
function githubReads(): { path: string; values: string }[] {
  const text = readFileSync(GITHUB, "utf8").replace(/\/\*\*.*?\*\//gs, "");
  const operations = new Map(
    [...text.matchAll(/^ {2}"([^"]+)": {\n {4}parameters: {(.*?)^ {4}};/gms)].map((
      [, id, parameters],
    ) => [id, parameters!]),
  );
  return [...text.matchAll(/^ {2}"(\/[^"]+)": {\s+get: operations\["([^"]+)"]/gm)].flatMap(
    ([, path, id]) => {
      const names = [...path!.matchAll(/{(.*?)}/g)].map(([, name]) => name!);
      const isPlain = names.length > 0 && names.every((name) => TEXT_NAMES.includes(name));
      const needsQuery = operations.get(id)?.includes("query: {") ?? true;
      return isPlain && !needsQuery
        ? [{ path: path!, values: `{ ${names.map((name) => `${name}: "x"`)} }` }]
        : [];
    },
  ).slice(0, 200);
}
const TEXT_NAMES = [
  "owner",
  "repo",
  "org",
  "username",
  "team_slug",
  "branch",
  "enterprise",
  "secret_name",
];

/** 200 call sites on GitHub's `paths`. */
function onGitHub(setup: string, call: (path: string, values: string) => string): Program {
  const reads = githubReads();
  if (reads.length < 200) throw new Error(`Cannot write 200 calls: ${reads.length} paths fit`);
  const sites = reads.map(({ path, values }, i) =>
    `export const use${i} = async () => ${call(`"${path}"`, values)};`
  );
  return {
    "main.ts": `import type { paths } from "@octokit/openapi-types";\n${setup}\n${
      sites.join("\n")
    }`,
  };
}

const OUR_GITHUB = `import { api } from "@hulla/api";
import { mutation, query } from "@hulla/api-query";
import { openapi } from "@hulla/api-request/openapi";
const gh = api().router({ name: "gh", routes: openapi<paths>(), adapters: { query, mutation } });`;
const THEIR_GITHUB = `import createClient from "openapi-fetch";
const gh = createClient<paths>();`;

/** Direct calls on GitHub's `paths`, by library. */
export function githubCalls(): Record<string, Program> {
  return {
    "ours": onGitHub(OUR_GITHUB, (path, values) => `await gh.get(${path}, { path: ${values} })`),
    "openapi-fetch": onGitHub(
      THEIR_GITHUB,
      (path, values) => `(await gh.GET(${path}, { params: { path: ${values} } })).data`,
    ),
  };
}

/** The same through `useQuery`. */
export function githubQueries(): Record<string, Program> {
  return {
    "ours": onGitHub(
      `import { useQuery } from "@tanstack/react-query";\n${OUR_GITHUB}`,
      (path, values) => `useQuery(gh.query.get(${path}, { path: ${values} })).data`,
    ),
    "openapi-react-query": onGitHub(
      `import createHooks from "openapi-react-query";\n${THEIR_GITHUB}\nconst hooks = createHooks(gh);`,
      (path, values) => `hooks.useQuery("get", ${path}, { params: { path: ${values} } }).data`,
    ),
  };
}
