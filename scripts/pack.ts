// `deno task pack` builds the packages into dist/npm, and packs them into dist/pack.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildNpm } from "./build_npm.ts";
import { write } from "./shell.ts";
import { PACK_FOLDER, packTarballs } from "./tarballs.ts";

// Several tasks depend on this one. .ci/run sets an id, so that one run of it builds only once.
const runId = Deno.env.get("HULLA_CI_RUN");
const stamp = runId && join(PACK_FOLDER, `.packed-${runId}`);

if (!stamp || !existsSync(stamp)) {
  await buildNpm();
  packTarballs();
  if (stamp) write(stamp, "");
}
console.log(`\nIn your project, run: npm install ${JSON.stringify(PACK_FOLDER)}/*.tgz`);
