import assert from "node:assert/strict";
import * as py from "../../lib/python/mod.ts";
import { seedTable, tableFromResult } from "../../lib/tables/mod.ts";
import seeds from "../cases/python/seeds.json" with { type: "json" };
import tables from "../cases/python/tables.json" with { type: "json" };
import { differences, evaluate } from "../python/evaluate.ts";
import { load } from "./seed_files.ts";

Deno.test("result tables behave as agate's do in dbt", () => {
  const run = (expression: string): string | null => {
    const printed: string[] = [];
    const table = py.defineFunction(
      "table",
      ["columns", "rows"],
      (columns: string[], rows: py.Value[][]) =>
        tableFromResult(
          { columns, rows: rows.map((row) => row.map(py.toData)) },
          (text) => printed.push(text),
        ),
    );
    const text = evaluate(expression, { table });
    return printed.join("\n") || text;
  };
  assert.deepEqual(differences(tables, run), []);
});

Deno.test("seeds get the types and values that dbt infers", async () => {
  const cell = (value: py.Value): string =>
    py.formatValue(value, value instanceof py.Decimal ? "f" : "");
  const described = new Map<string, string>();
  for (const [text] of seeds) {
    const seed = await load(text, { asWritten: true });
    const table = seedTable(seed, () => seed.rows);
    const types = py.toList(py.lookUpAttr(table, "column_types")).map(py.typeName);
    const columns = table.columnNames.map((name, at) =>
      `${name} ${types[at]}: ${py.toRepr(table.columnValues(at).map(cell))}`
    );
    described.set(text, columns.join(" | "));
  }
  assert.deepEqual(differences(seeds, (text) => described.get(text) ?? null), []);
});
