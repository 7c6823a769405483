import type { QueryResult } from "../adapters/mod.ts";
import type { SeedNode } from "../manifest/mod.ts";
import { callMethod, toData } from "../python/mod.ts";
import type { Engine } from "../runners/mod.ts";
import { type Printer, seedTable, type Table, tableFromResult } from "../tables/mod.ts";
import type { Invocation } from "../workspace/mod.ts";
import { formatRows } from "./format_rows.ts";
import { previewGrid } from "./preview_grid.ts";

const SEED_ROWS_SHOWN = 10;

/** What decides how rows are laid out. */
export type Viewer = Pick<Invocation, "flags" | "events" | "columns">;

/** Returns a table in the layout of `--output`: a grid, CSV or JSON. */
function previewOf(makeTable: (print: Printer) => Table, viewer: Viewer): string {
  const { flags: { output, raw }, events, columns } = viewer;
  let json = "";
  const table = makeTable((printed) => json += printed);
  if (output === "csv") {
    const rows = table.rows.map((row) => row.map((cell) => events.scrubData(toData(cell))));
    return formatRows([...table.columnNames], rows, "csv", raw);
  }
  if (output !== "json") return previewGrid(table, { columns, scrub: (it) => events.scrub(it) });
  callMethod(table, "print_json", [null, false, 2]);
  return json;
}

/** Returns the preview of a query's rows. */
export function previewRows(result: Pick<QueryResult, "columns" | "rows">, viewer: Viewer): string {
  const data = { columns: result.columns.map(({ name }) => name), rows: result.rows };
  return previewOf((print) => tableFromResult(data, print), viewer);
}

/** Returns the preview of a seed's first rows. */
export async function previewSeed(
  { seeds }: Engine,
  seed: SeedNode,
  most: number,
  viewer: Viewer,
): Promise<string> {
  const rows = (await seeds.rows(seed, most)).slice(0, most);
  const info = { ...await seeds.inspect(seed), rowCount: rows.length };
  return previewOf((print) => seedTable(info, () => rows, print), viewer);
}

/** Prints the first rows of each seed that was loaded, for `--show`. */
export async function showSeeds(engine: Engine, viewer: Viewer): Promise<void> {
  const { manifest, events } = engine.options;
  for (const { unique_id: id, status } of engine.results) {
    const seed = manifest.nodes[id];
    if (seed?.resource_type !== "seed" || status !== "success") continue;
    const preview = await previewSeed(engine, seed, SEED_ROWS_SHOWN, viewer);
    events.note(`First rows of ${seed.schema}.${seed.alias}:\n${preview}`);
  }
}
