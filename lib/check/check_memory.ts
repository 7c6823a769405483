import { join } from "node:path";
import { sameData } from "../graph/mod.ts";
import { Memory, TraceMemory } from "../lineage/mod.ts";
import type { Manifest } from "../manifest/mod.ts";
import type { SeedColumn } from "../tables/mod.ts";
import type { Workspace } from "../workspace/mod.ts";
import { type CatalogFile, readCatalogFile } from "./catalog_file.ts";
import type { CodeReview } from "./sql_findings.ts";

/** What is known for as long as the settings, the macros and the catalog stay the same. */
export interface Remembered {
  catalog?: CatalogFile;
  seeds: Memory<SeedColumn[]>;
  traces: TraceMemory;
  /** Each with the texts that its findings point into. */
  reviews: Memory<CodeReview & { texts: [path: string, text?: string][] }>;
}

/** Lets a process that checks after every edit go only as far downstream as columns have changed. */
export class CheckMemory {
  #catalog?: { version?: string; file?: CatalogFile };
  #last?: { settings: Workspace["settings"]; macros: Manifest["macros"]; remembered: Remembered };

  /** Returns what still holds for a project as it now stands. */
  open({ settings, targetFolder }: Workspace, { macros }: Manifest): Remembered {
    const version = versionOf(join(targetFolder, "catalog.json"));
    if (!this.#catalog || this.#catalog.version !== version) {
      this.#catalog = { version, file: readCatalogFile(targetFolder) };
    }
    const [last, catalog] = [this.#last, this.#catalog.file];
    const holds = last?.settings === settings && last.remembered.catalog === catalog &&
      sameData(last.macros, macros);
    const remembered: Remembered = holds
      ? last.remembered
      : { catalog, seeds: new Memory(), traces: new TraceMemory(), reviews: new Memory() };
    this.#last = { settings, macros, remembered };
    return remembered;
  }
}

function versionOf(path: string): string | undefined {
  try {
    const { mtime, size } = Deno.statSync(path);
    return `${path} ${mtime?.getTime()} ${size}`;
  } catch {
    return undefined;
  }
}
