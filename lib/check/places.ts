import { type KeyPath, parseYaml, type YamlDocument } from "../config/mod.ts";
import { type Place, placeAt, SluiceError } from "../errors/mod.ts";
import { joinPath } from "../files/mod.ts";
import type { Tabular } from "../lineage/mod.ts";
import type { GraphMember, Origin } from "../manifest/mod.ts";
import { type Data, isRecord } from "../python/mod.ts";
import { sourcePath } from "../runners/mod.ts";
import type { Workspace } from "../workspace/mod.ts";

/** A part of a property file. */
export interface Entry {
  path: string;
  keyPath: KeyPath;
}

const SECTIONS = { model: "models", seed: "seeds", snapshot: "snapshots", analysis: "analyses" };

/** Finds where property files and configs write a name. A file is read only if it has a finding. */
export class Places {
  readonly #documents = new Map<string, YamlDocument | undefined>();

  constructor(private readonly workspace: Workspace) {}

  /** Returns the entry that defines a resource, or that holds the properties of one with a file. */
  entryOf(member: GraphMember): Entry | undefined {
    const { _origin: origin } = member as { _origin?: Origin };
    if (origin?.keyPath) return { path: origin.path, keyPath: origin.keyPath };
    const { patch_path: patch, resource_type: type, name } = member as Tabular;
    if (!patch || type === "source") return undefined;
    const [owner, file] = patch.split("://");
    const root = this.workspace.settings.projects.packages.find((it) => it.name === owner)?.root;
    return this.itemNamed({ path: joinPath(root ?? "", file), keyPath: [SECTIONS[type]] }, name);
  }

  /** Returns the item of a list whose `key` has this value. */
  itemNamed(list: Entry | undefined, name: string, key = "name"): Entry | undefined {
    const items = list && this.#dataAt(list);
    if (!Array.isArray(items)) return undefined;
    const at = items.findIndex((item) => isRecord(item) && String(item[key]) === name);
    return at === -1 ? undefined : below(list, at);
  }

  /** Returns where an entry starts. */
  startOf({ path, keyPath }: Entry): Place {
    return this.#document(path)?.placeOf(keyPath, "value") ?? { path };
  }

  /** Returns where the text in or below an entry first has a word. Descriptions do not count. */
  wordIn(entry: Entry | undefined, word: string): Place | undefined {
    const data = entry && this.#dataAt(entry);
    if (!entry || data === undefined || data === null) return undefined;
    if (typeof data !== "object") {
      const isThere = wordPattern(word).test(String(data));
      return isThere ? this.wordInFile(entry.path, word, this.startOf(entry)) : undefined;
    }
    for (const key of Array.isArray(data) ? data.keys() : Object.keys(data)) {
      const found = key === word
        ? this.#document(entry.path)!.placeOf([...entry.keyPath, key])
        : key !== "description" && this.wordIn(below(entry, key), word);
      if (found) return found;
    }
    return undefined;
  }

  /** Returns where a config's value has a word: in the node's file, its properties or the project. */
  inConfig(node: Tabular, key: string, word: string): Place {
    const path = sourcePath(node, this.workspace.settings);
    const entry = this.entryOf(node);
    const keyPattern = new RegExp(key.replace("-", "[-_]"));
    const inFile = (file: string): Place | undefined => {
      const text = this.workspace.tree.read(file) ?? "";
      const at = text.search(keyPattern);
      return at === -1 ? undefined : this.wordInFile(file, word, placeAt(file, text, at));
    };
    return (path === entry?.path ? undefined : inFile(path)) ??
      this.wordIn(below(entry, "config"), word) ?? inFile("dbt_project.yml") ?? { path };
  }

  /** Returns where a file first has a word, at or after `from`. */
  wordInFile(path: string, word: string, from?: Place): Place | undefined {
    const text = this.workspace.tree.read(path) ?? "";
    const earlier = text.split("\n", (from?.line ?? 1) - 1);
    const start = earlier.reduce((sum, { length }) => sum + length + 1, (from?.column ?? 1) - 1);
    const at = text.slice(start).search(wordPattern(word));
    return at === -1 ? undefined : placeAt(path, text, start + at, word.length);
  }

  #dataAt({ path, keyPath }: Entry): Data | undefined {
    let data: Data | undefined = this.#document(path)?.data;
    for (const key of keyPath) data = (data as Record<string, Data> | undefined)?.[key];
    return data;
  }

  #document(path: string): YamlDocument | undefined {
    return this.#documents.getOrInsertComputed(path, () => {
      try {
        return parseYaml({ path, text: this.workspace.tree.read(path) ?? "" });
      } catch (error) {
        // The file has changed since it was parsed.
        if (error instanceof SluiceError) return undefined;
        throw error;
      }
    });
  }
}

export function below(entry: Entry | undefined, ...keys: KeyPath): Entry | undefined {
  return entry && { path: entry.path, keyPath: [...entry.keyPath, ...keys] };
}

function wordPattern(word: string): RegExp {
  return new RegExp(`(?<![\\p{L}\\p{N}_])${RegExp.escape(word)}(?![\\p{L}\\p{N}_])`, "iu");
}
