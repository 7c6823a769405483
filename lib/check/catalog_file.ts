import { join } from "node:path";
import { type Data, isRecord } from "../python/mod.ts";

/** What a database held for each resource, by unique id. `types` is by name in lower case. */
export type Tables = ReadonlyMap<
  string,
  { name: string; columns: string[]; types: Map<string, string> }
>;

/** A catalog.json, and when it was written, in milliseconds since the epoch. */
export interface CatalogFile {
  tables: Tables;
  writtenAt: number;
}

/** Reads the catalog.json in a folder. One that is missing or damaged says nothing. */
export function readCatalogFile(folder: string): CatalogFile | undefined {
  const path = join(folder, "catalog.json");
  try {
    const catalog = JSON.parse(Deno.readTextFileSync(path));
    // A copy is as old as what it says.
    const times = [
      Deno.statSync(path).mtime?.getTime(),
      Date.parse(catalog.metadata?.generated_at),
    ];
    return { tables: tablesIn(catalog), writtenAt: Math.min(...times.map((time) => time || 0)) };
  } catch {
    return undefined;
  }
}

/** Returns the tables of a catalog, leaving out any entry that is not whole. */
export function tablesIn({ nodes, sources }: { nodes?: object; sources?: object }): Tables {
  const entries = Object.entries<Data>({ ...nodes, ...sources });
  return new Map(entries.flatMap(([id, table]) => {
    if (!isRecord(table) || !isRecord(table.metadata) || !isRecord(table.columns)) return [];
    const listed = Object.values(table.columns).filter(isRecord)
      .sort((a, b) => Number(a.index) - Number(b.index));
    const columns = listed.map(({ name }) => String(name));
    const types = new Map(
      listed.map(({ name, type }) => [String(name).toLowerCase(), String(type ?? "")]),
    );
    // The fields of a struct are listed after it, as `address.city`.
    const all = new Set(columns);
    const own = columns.filter((name) => !name.includes(".") || !all.has(name.split(".")[0]));
    return own.length > 0
      ? [[id, { name: String(table.metadata.name), columns: own, types }] as const]
      : [];
  }));
}
