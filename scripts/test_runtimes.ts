// Runs the packages' tests on Node and Bun. Their types are checked by `deno task test`.
import { join } from "node:path";
import { SHIPPED } from "./packages.ts";
import { filesEndingIn, ROOT, runAsync, waitForAll } from "./shell.ts";
import { runtimes } from "./tools.ts";

const files = [
  ...SHIPPED.flatMap(({ folder }) => filesEndingIn("_test.ts", join(ROOT, folder))),
  "./tests/stored/version_1_test.ts",
  "./tests/stored/openapi/generated_test.ts",
  "./tests/stored/openapi/media_test.ts",
  "./tests/stored/wire/version_1_test.ts",
  "./tests/adapters_test.ts",
  "./tests/differential/differential_test.ts",
  "./tests/json_server_test.ts",
  "./tests/keys_test.ts",
  "./tests/rest_client/client_test.ts",
  "./tests/process_exit_test.ts",
];

/** Runs tests, and resolves to how many passed. */
async function countPassed(command: string[]): Promise<number> {
  const counts = /^# pass (\d+)|^ *(\d+) pass$/m.exec(await runAsync(command));
  const passed = Number(counts?.[1] ?? counts?.[2]);
  if (!passed) throw new Error(`Cannot test with ${command.join(" ")}: it ran no test`);
  return passed;
}

for (const [name, executable] of Object.entries(runtimes())) {
  // Bun would run every file in one process, where SWR may load before there is a DOM.
  const commands = name.startsWith("Bun")
    ? files.map((file) => [executable, "test", "--timeout=60000", file])
    : [[
      executable,
      "--import",
      "tsx",
      "--test",
      "--test-concurrency=2",
      "--test-reporter=tap",
      ...files,
    ]];
  const counts = await waitForAll(commands.map(countPassed));
  console.log(`ok: ${counts.reduce((x, y) => x + y)} tests on ${name}`);
}
