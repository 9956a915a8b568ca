// Runs the packages' tests on Node and Bun. Their types are checked by `deno task test`.
import { join } from "node:path";
import { PACKAGES } from "./packages.ts";
import { filesEndingIn, ROOT, run } from "./shell.ts";
import { runtimes } from "./tools.ts";

const files = [
  ...PACKAGES.flatMap(({ folder }) => filesEndingIn("_test.ts", join(ROOT, folder))),
  "./tests/stored/version_1_test.ts",
  "./tests/adapters_test.ts",
  "./tests/differential/differential_test.ts",
  "./tests/json_server_test.ts",
  "./tests/keys_test.ts",
  "./tests/rest_client/client_test.ts",
  "./tests/process_exit_test.ts",
];

for (const [name, executable] of Object.entries(runtimes())) {
  const flags = name.startsWith("Bun")
    ? ["test", "--timeout=60000"]
    : ["--import", "tsx", "--test", "--test-reporter=tap"];
  const counts = /^# pass (\d+)|^ *(\d+) pass$/m.exec(run([executable, ...flags, ...files]));
  const passed = Number(counts?.[1] ?? counts?.[2]);
  if (!passed) throw new Error(`Cannot test on ${name}: it ran no test`);
  console.log(`ok: ${passed} tests on ${name}`);
}
