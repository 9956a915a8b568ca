import { join } from "node:path";
import { entryPointsOf, GENERATOR, SHIPPED } from "./packages.ts";
import { ROOT, write } from "./shell.ts";
import { TSC } from "./tools.ts";

/**
 * Returns a command that compiles the packages that an app ships into `outDir/<package folder>`, as
 * JavaScript and declarations. It writes the command's tsconfig beside `outDir`.
 */
export function createCompileCommand(outDir: string, module: "esnext" | "commonjs"): string[] {
  return createCommand(`${outDir}.shipped.json`, entryPointsOf(SHIPPED), { outDir, module });
}

/** The same for the generator, which may use Node's APIs. */
export function createGeneratorCompileCommand(outDir: string): string[] {
  return createCommand(`${outDir}.generator.json`, entryPointsOf([GENERATOR]), {
    outDir,
    lib: ["es2023", "dom", "dom.iterable", "dom.asynciterable"],
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
    skipLibCheck: true,
  });
}

function createCommand(
  configPath: string,
  entryPoints: Record<string, string>,
  compilerOptions: object,
): string[] {
  write(configPath, {
    extends: join(ROOT, "tsconfig.json"),
    compilerOptions,
    files: Object.values(entryPoints).map((file) => join(ROOT, file)),
  });
  return [...TSC, "--project", configPath];
}
