import { MacroRegistry } from "../context/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { joinPath } from "../files/mod.ts";
import { type Manifest, ManifestIndex, type ManifestNode, type Resource } from "../manifest/mod.ts";
import type { Parsed } from "./live_project.ts";
import type { Mention } from "./mentions.ts";

/** Says what names mean in each file of a parsed project. */
export class ProjectNames {
  readonly manifest: Manifest;
  readonly macros: MacroRegistry;
  readonly #index: ManifestIndex;
  #byFileName?: Map<string, ManifestNode[]>;

  constructor(readonly parsed: Parsed) {
    this.manifest = parsed.manifest;
    this.#index = new ManifestIndex(parsed.manifest);
    this.macros = new MacroRegistry(
      parsed.workspace.settings,
      Object.values(parsed.manifest.macros),
    );
  }

  /** Returns the name of the package that holds a file. */
  packageOf(path: string): string {
    const { root, packages } = this.parsed.workspace.projects;
    return (packages.find((project) => path.startsWith(`${project.root}/`)) ?? root).name;
  }

  /** Returns the path of a resource's file, unless it is built in. */
  fileOf({ package_name, original_file_path }: Resource): string | undefined {
    const { root, packages } = this.parsed.workspace.projects;
    const project = [root, ...packages].find(({ name }) => name === package_name);
    return project && original_file_path ? joinPath(project.root, original_file_path) : undefined;
  }

  /** Returns the nodes that some files define. */
  nodesIn(...paths: string[]): ManifestNode[] {
    const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
    this.#byFileName ??= Map.groupBy(
      Object.values(this.manifest.nodes),
      (it) => nameOf(it.original_file_path),
    );
    return paths.flatMap((path) =>
      this.#byFileName!.get(nameOf(path))?.filter((node) => this.fileOf(node) === path) ?? []
    );
  }

  /** Returns what a mention in the file at `path` stands for. */
  resolve(path: string, { kind, wanted, defines }: Mention): Resource | undefined {
    const from = this.packageOf(path);
    const { name, package: owner = defines ? from : undefined } = wanted;
    if (kind === "macro" || kind === "dispatch") {
      const macro = kind === "dispatch"
        ? this.macros.dispatch(from, name, owner ?? null)
        : owner
        ? this.macros.inPackage(owner, name)
        : this.macros.visibleFrom(from, name);
      return macro && this.manifest.macros[macro.unique_id];
    }
    try {
      return this.#index.find(kind, { package_name: from }, { ...wanted, package: owner });
    } catch (thrown) {
      // A name that several packages have means none of them.
      if (thrown instanceof SluiceError) return undefined;
      throw thrown;
    }
  }
}
