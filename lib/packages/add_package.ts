import { dumpYaml, type PackagesFile, parseYaml } from "../config/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import type { FileTree } from "../files/mod.ts";
import type { Flags } from "../flags/mod.ts";
import { type Data, type DataRecord, isRecord, toJson, toValue } from "../python/mod.ts";

/** Returns the text of the list of packages with `--add-package` in it, in place of any namesake. */
export function withAddedPackage(
  tree: FileTree,
  file: PackagesFile,
  added: string,
  source: Flags["source"],
): string {
  const entry = entryFor(added, source);
  const kept = file.unrendered.filter((other) => shortName(other) !== shortName(entry));
  const text = tree.read(file.path) ?? "";
  const read = (yaml: string): Data => parseYaml({ path: file.path, text: yaml }).data;
  const before = read(text);
  const wanted = { ...isRecord(before) && before, packages: [...kept, entry] };

  // Adding lines at the end keeps the user's comments, when that is all it takes.
  const indent = /^( *)- /m.exec(text)?.[1] ?? "";
  const appended = `${text.trimEnd()}\n${dump([entry]).replace(/^(?=.)/gm, indent)}`;
  try {
    if (toJson(read(appended)) === toJson(wanted)) return appended;
  } catch (thrown) {
    if (!(thrown instanceof SluiceError)) throw thrown;
  }
  return dump(wanted);
}

function entryFor(added: string, source: Flags["source"]): DataRecord {
  if (source === "local") return { local: added };
  // The "@" of user@host comes before the path, and that of a version after it.
  const [, name, version] =
    /^((?:\w+:\/\/[^/]*\/|(?!\w+:\/\/)[^:/]*[:/])[^@]*)@(.+)$/.exec(added) ?? [];
  if (source === "git") {
    return version === undefined ? { git: added } : { git: name, revision: version };
  }
  if (version === undefined) {
    throw new SluiceError("Usage", `"${added}" is not a hub package and its version`, {
      hint: 'Write owner/name@1.2.0, or "owner/name@>=1.2.0,<2.0.0".',
    });
  }
  return { package: name, version: version.includes(",") ? version.split(",") : version };
}

/** dbt-labs/dbt_utils, .../dbt-utils.git and ../dbt_utils are taken for one package. */
function shortName(entry: DataRecord): string {
  const address = String(
    entry.subdirectory ?? entry.package ?? entry.git ?? entry.local ?? entry.name,
  );
  return address.replace(/(?:\.git)?\/*$/, "").replace(/^.*[/:](?=\w)/, "").replaceAll("-", "_");
}

function dump(data: Data): string {
  return dumpYaml(toValue(data), { indentLists: true }) ?? "";
}
