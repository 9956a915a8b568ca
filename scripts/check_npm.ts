// Checks what is in dist/npm, whichever tool built it, as tarballs installed outside the checkout.
import { join } from "node:path";
import { checkGenerator } from "./check_generator.ts";
import { compileConsumer, layConsumer, runConsumer } from "./consumer.ts";
import { SHIPPED, tarballOf } from "./packages.ts";
import { inTempFolder, run, write } from "./shell.ts";
import { runtimes, tool } from "./tools.ts";

inTempFolder((folder) => {
  const tarballs = SHIPPED.map((pkg) => {
    const tarball = tarballOf(pkg, folder);
    run([runtimes().Node, tool(".bin/publint"), "run", "--strict", tarball], folder);
    run([runtimes().Node, tool(".bin/attw"), "--no-definitely-typed", tarball], folder);
    console.log(`ok: publint and attw on ${pkg.name}`);
    return tarball;
  });

  for (const [type, loader] of [["module", "import"], ["commonjs", "require"]] as const) {
    const app = join(folder, type);
    layConsumer(app);
    write(join(app, "package.json"), { private: true, type });
    run(["npm", "install", "--offline", ...tarballs], app);
    for (const typescript of ["5.4", "5.7", "5.9", "6", "7"]) {
      // The last one's output is what runs.
      for (
        const resolution of type === "module"
          ? ["bundler", "nodenext"] as const
          : ["nodenext"] as const
      ) {
        compileConsumer(app, typescript, resolution);
        console.log(`ok: TypeScript ${typescript}, ${resolution}, by ${loader}`);
      }
    }
    for (const [name, executable] of Object.entries(runtimes())) {
      runConsumer(`the npm tarballs on ${name}, by ${loader}`, [executable, "out/main.js"], app);
    }
  }

  const alone = join(folder, "alone");
  write(join(alone, "package.json"), { private: true });
  run([
    "npm",
    "install",
    "--offline",
    tarballs[SHIPPED.findIndex(({ folder }) => folder === "control")]!,
  ], alone);
  run([runtimes().Node, "--eval", 'require("@hulla/control").ok(1).orThrow()'], alone);
  console.log("ok: @hulla/control with nothing else installed");

  checkGenerator(folder, tarballs);
});
