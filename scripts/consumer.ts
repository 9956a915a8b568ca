import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runAsync, write } from "./shell.ts";
import { tool } from "./tools.ts";

/** Copies the consumer into `folder`. With `from`, it imports every package from that one module. */
export function copyConsumer(folder: string, from?: string): void {
  cpSync(join(ROOT, "tests/consumer"), folder, { recursive: true });
  if (from) write(join(folder, "hulla.ts"), `export * from ${JSON.stringify(from)};\n`);
}

/** Runs the consumer, and throws unless it runs to completion. */
export async function runConsumer(label: string, command: string[], folder: string): Promise<void> {
  const printed = await runAsync(command, folder);
  if (!printed.includes("The consumer works")) throw new Error(`Cannot use ${label}:\n${printed}`);
  console.log(`ok: ${label}`);
}

/** Checks and compiles the consumer, with declarations, into a new subfolder. Resolves to the path of its entry point. */
export async function compileConsumer(
  folder: string,
  typescript: string,
  resolution: "nodenext" | "bundler",
): Promise<string> {
  // Compilers before 5.7 cannot rewrite `.ts` imports, and so emit only the declarations.
  const imports = typescript === "5.4"
    ? { allowImportingTsExtensions: true, emitDeclarationOnly: true }
    : { rewriteRelativeImportExtensions: true };
  const outDir = `out-${typescript}-${resolution}`;
  write(join(folder, `${outDir}.json`), {
    compilerOptions: {
      ...imports,
      strict: true,
      declaration: true,
      esModuleInterop: true,
      target: "es2022",
      module: resolution === "bundler" ? "esnext" : "nodenext",
      moduleResolution: resolution,
      outDir,
      typeRoots: [tool("@types")],
      types: ["node"],
    },
    // An inline adapter with no return type needs 5.7.
    files: typescript === "5.4" ? ["main.ts"] : ["main.ts", "inline_adapter.ts"],
  });
  const tsc = [tool("node-current/bin/node"), tool(`typescript-${typescript}/bin/tsc`)];
  await runAsync([...tsc, "--project", `${outDir}.json`], folder);
  return join(folder, outDir, "main.js");
}
