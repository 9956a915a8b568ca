// Checks the tarballs in dist/pack, whichever tool built them, by installing them outside the checkout.
import { join } from "node:path";
import { checkGenerator } from "./check_generator.ts";
import { compileConsumer, copyConsumer, runConsumer } from "./consumer.ts";
import { type Package, SHIPPED } from "./packages.ts";
import { inTempFolderAsync, runAsync, waitForAll, write } from "./shell.ts";
import { getTarball } from "./tarballs.ts";
import { runtimes, tool } from "./tools.ts";

const tarballs = SHIPPED.map(getTarball);

async function lintTarball(pkg: Package, folder: string): Promise<void> {
  await runAsync(
    [runtimes().Node, tool(".bin/publint"), "run", "--strict", getTarball(pkg)],
    folder,
  );
  await runAsync(
    [runtimes().Node, tool(".bin/attw"), "--no-definitely-typed", getTarball(pkg)],
    folder,
  );
  console.log(`ok: publint and attw on ${pkg.name}`);
}

async function checkConsumer(app: string, type: "module" | "commonjs"): Promise<void> {
  const loader = type === "module" ? "import" : "require";
  const resolutions = type === "module" ? ["bundler", "nodenext"] as const : ["nodenext"] as const;
  copyConsumer(app);
  write(join(app, "package.json"), { private: true, type });
  await runAsync(["npm", "install", "--offline", ...tarballs], app);
  const outputs = await waitForAll(
    ["5.4", "5.7", "5.9", "6", "7"].flatMap((typescript) =>
      resolutions.map(async (resolution) => {
        const output = await compileConsumer(app, typescript, resolution);
        console.log(`ok: TypeScript ${typescript}, ${resolution}, by ${loader}`);
        return output;
      })
    ),
  );
  // Only the output of the newest compiler, with nodenext, is run.
  await waitForAll(
    Object.entries(runtimes()).map(([name, executable]) =>
      runConsumer(`the npm tarballs on ${name}, by ${loader}`, [executable, outputs.at(-1)!], app)
    ),
  );
}

async function checkControlAlone(app: string): Promise<void> {
  const control = SHIPPED.find(({ folder }) => folder === "control")!;
  write(join(app, "package.json"), { private: true });
  await runAsync(["npm", "install", "--offline", getTarball(control)], app);
  await runAsync([runtimes().Node, "--eval", 'require("@hulla/control").ok(1).orThrow()'], app);
  console.log("ok: @hulla/control with nothing else installed");
}

await inTempFolderAsync((folder) =>
  waitForAll([
    ...SHIPPED.map((pkg) => lintTarball(pkg, folder)),
    checkConsumer(join(folder, "module"), "module"),
    checkConsumer(join(folder, "commonjs"), "commonjs"),
    checkControlAlone(join(folder, "alone")),
    checkGenerator(folder, tarballs),
  ])
);
