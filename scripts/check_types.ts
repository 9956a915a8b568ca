// Type-checks everything that git knows of, and the packages again with web-standard APIs alone.
import { run, runAsync, waitForAll } from "./shell.ts";
import { installed, TSC } from "./tools.ts";

const files = run([
  "git",
  "ls-files",
  "--cached",
  "--others",
  "--exclude-standard",
  "*.ts",
  "*.tsx",
  ":!bench/peers",
  ":!examples/next", // Next.js checks it, in `test:next`
  ":!examples/chat", // It is checked against the tarballs, in `test:chat`
]);
installed("bench/peers");
await waitForAll([
  runAsync([Deno.execPath(), "check", ...files.trim().split("\n").map((file) => `./${file}`)]),
  runAsync([...TSC, "--project", "scripts/tsconfig.git.json", "--noEmit"]),
  runAsync([...TSC, "--project", "bench/peers"]),
]);
console.log("Types checked");
