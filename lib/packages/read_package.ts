import {
  type PackageEntry,
  projectTree,
  readPackagesFile,
  readProjectFile,
  renderPackages,
} from "../config/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { dependencyError, type DepsContext, type Pin } from "./package_source.ts";

/** Reads the name and the needs of the package whose files are in `folder`. */
export function readPackage(
  folder: string,
  label: string,
  context: DepsContext,
): Pick<Pin, "name" | "needs"> {
  const tree = projectTree(context.flags, context.events, folder);
  const inPackage = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch (thrown) {
      throw thrown instanceof SluiceError ? thrown.within({ subject: `package ${label}` }) : thrown;
    }
  };
  if (!tree.exists("dbt_project.yml")) {
    throw dependencyError(`There is no dbt_project.yml in ${label}`, {
      hint: "Check the path. For a project in a folder of a git repository, give `subdirectory`.",
    });
  }
  const { name } = inPackage(() => readProjectFile(tree).data);
  if (typeof name !== "string") throw dependencyError(`The project in ${label} has no name`);
  let needs: PackageEntry[] | undefined;
  return {
    name,
    needs: () =>
      needs ??= inPackage(() => renderPackages(readPackagesFile(tree, "", context), context)),
  };
}
