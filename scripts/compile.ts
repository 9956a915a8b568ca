import { join } from "node:path";
import { entryPointsOf, GENERATOR, SHIPPED } from "./packages.ts";
import { inTempFolder, ROOT, run, write } from "./shell.ts";
import { TSC } from "./tools.ts";

/** Compiles the packages that an app ships into `outDir/<each folder>`, as JavaScript and declarations. */
export function compile(outDir: string, module: "esnext" | "commonjs"): void {
  runCompiler(entryPointsOf(SHIPPED), { outDir, module });
}

/** Likewise the generator, which may use Node's APIs. */
export function compileGenerator(outDir: string): void {
  runCompiler(entryPointsOf([GENERATOR]), {
    outDir,
    lib: ["es2023", "dom", "dom.iterable", "dom.asynciterable"],
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
    skipLibCheck: true,
  });
}

function runCompiler(entryPoints: Record<string, string>, compilerOptions: object): void {
  inTempFolder((folder) => {
    write(join(folder, "tsconfig.json"), {
      extends: join(ROOT, "tsconfig.json"),
      compilerOptions,
      files: Object.values(entryPoints).map((file) => join(ROOT, file)),
    });
    run([...TSC, "--project", folder]);
  });
}
