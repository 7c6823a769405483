import { join } from "node:path";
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
  readonly #catalogs = new Memory<{ catalog?: CatalogFile }>();
  /** Settings are made anew whenever the disk is read, and a large seed may then have changed unseen. */
  readonly #remembered = new WeakMap<Workspace["settings"], Memory<Remembered>>();

  /** Returns what still holds for a project as it now stands. */
  open({ settings, targetFolder }: Workspace, { macros }: Manifest): Remembered {
    const version = versionOf(join(targetFolder, "catalog.json"));
    const memory = this.#remembered.getOrInsertComputed(settings, () => new Memory());
    const known = memory.recall("", [version, macros]);
    if (known) return known;
    const { catalog } = this.#catalogs.recall("", [version]) ??
      this.#catalogs.keep("", [version], { catalog: readCatalogFile(targetFolder) });
    const fresh: Remembered = {
      catalog,
      seeds: new Memory(),
      traces: new TraceMemory(),
      reviews: new Memory(),
    };
    return memory.keep("", [version, macros], fresh);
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
