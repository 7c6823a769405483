import type { SeedNode } from "../manifest/mod.ts";
import { callMethod, type Value } from "../python/mod.ts";
import type { Engine } from "../runners/mod.ts";
import { type Printer, seedTable, type Table } from "../tables/mod.ts";

const SEED_ROWS_SHOWN = 10;
const COLUMN_WIDTH = 60;

/** Returns a table as a grid with all of its rows and columns, or as JSON. */
export function previewOf(makeTable: (print: Printer) => Table, format: string | null): string {
  let text = "";
  const table = makeTable((printed) => text += printed);
  const everything: Value[] = [null, null, null, COLUMN_WIDTH];
  if (format === "json") callMethod(table, "print_json", [null, false, 2]);
  else callMethod(table, "print_table", everything);
  return text;
}

/** Returns the preview of a seed's first rows. */
export async function previewSeed(
  { seeds }: Engine,
  seed: SeedNode,
  most: number,
  format: string | null,
): Promise<string> {
  const rows = (await seeds.rows(seed, most)).slice(0, most);
  const info = { ...await seeds.inspect(seed), rowCount: rows.length };
  return previewOf((print) => seedTable(info, () => rows, print), format);
}

/** Prints the first rows of each seed that was loaded, for `--show`. */
export async function showSeeds(engine: Engine): Promise<void> {
  const { manifest, events } = engine.options;
  for (const { unique_id: id, status } of engine.results) {
    const seed = manifest.nodes[id];
    if (seed?.resource_type !== "seed" || status !== "success") continue;
    const preview = await previewSeed(engine, seed, SEED_ROWS_SHOWN, null);
    events.note(`First rows of ${seed.schema}.${seed.alias}:\n${preview}`);
  }
}
