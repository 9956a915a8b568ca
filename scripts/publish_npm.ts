// Publishes dist/npm. It skips a version that is already there, so it can be run again after a failure.
import { npmFolder, type Package, PACKAGES } from "./packages.ts";
import { run } from "./shell.ts";

/** Publishes the package in `folder`, and says whether that was still to do. */
export function publish(
  { name, version }: Pick<Package, "name" | "version">,
  folder: string,
): boolean {
  if (isPublished(`${name}@${version}`, folder)) return false;
  run(
    ["npm", "publish", "--access", "public", "--tag", version.includes("-") ? "next" : "latest"],
    folder,
  );
  return true;
}

function isPublished(release: string, folder: string): boolean {
  try {
    return /^"/m.test(
      run(["npm", "view", release, "version", "--json", "--prefer-online"], folder),
    );
  } catch (error) {
    if (`${error}`.includes("E404")) return false;
    throw error;
  }
}

if (import.meta.main) {
  const [repository] = Deno.args;
  if (!repository) throw new Error("Cannot publish: give the repository's URL, which npm checks");
  for (const pkg of PACKAGES) {
    run(["npm", "pkg", "set", `repository.url=git+${repository}.git`], npmFolder(pkg));
    console.log(
      `${publish(pkg, npmFolder(pkg)) ? "Published" : "Already had"} ${pkg.name} ${pkg.version}`,
    );
  }
}
