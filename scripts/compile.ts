import { join } from "node:path";
import { ENTRY_POINTS } from "./packages.ts";
import { inTempFolder, ROOT, run, write } from "./shell.ts";
import { TSC } from "./tools.ts";

/** Compiles every package into `outDir/<its folder>`, as JavaScript and declarations. */
export function compile(outDir: string, module: "esnext" | "commonjs"): void {
  inTempFolder((folder) => {
    write(join(folder, "tsconfig.json"), {
      extends: join(ROOT, "tsconfig.json"),
      compilerOptions: { outDir, module },
      files: Object.values(ENTRY_POINTS).map((file) => join(ROOT, file)),
    });
    run([...TSC, "--project", folder]);
  });
}
