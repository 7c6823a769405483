import assert from "node:assert/strict";
import type { MetricRows } from "../../lib/commands/metrics/query.ts";
import type { Data } from "../../lib/python/mod.ts";
import { lines, step } from "../macros/project.ts";
import { BIKE_SHOP } from "../semantic/bike_shop.ts";
import EXPECTED from "../semantic/expected_rows.json" with { type: "json" };
import { testProject } from "../support/mod.ts";
import { onSpark } from "./database.ts";

/** Rows in any order, with numbers to nine digits. */
function comparable(rows: Data[][]): string[] {
  const rounded = (cell: Data) => typeof cell === "number" ? Number(cell.toPrecision(9)) : cell;
  return rows.map((row) => JSON.stringify(row.map(rounded))).sort();
}

const FILES = Object.entries(BIKE_SHOP).map(([path, text]) => [
  path,
  text.replace(/generate_series\(1, (\d+)\)/g, "explode(sequence(1, $1))"),
]);

Deno.test("metrics on Spark have the rows that they have elsewhere", async (test) => {
  await using p = await testProject(Object.fromEntries(FILES), { adapter: onSpark() });
  await step(p, "run");
  async function rowsOf(args: string): Promise<Data[][]> {
    return ((await step(p, `metrics query ${args}`)).result as MetricRows).rows!;
  }

  for (const [behaviour, { args, rows }] of Object.entries(EXPECTED)) {
    await test.step(behaviour, async () => {
      assert.deepEqual(comparable(await rowsOf(args)), comparable(rows as Data[][]));
    });
  }

  await test.step("Sunday is the seventh day of the week", async () => {
    const [total] = await lines(
      p,
      "select sum(amount) from orders where dayofweek(ordered_at) = 1",
    );
    const days = "--group-by metric_time__extract_dow --order-by -metric_time__extract_dow";
    assert.deepEqual(await rowsOf(`--metrics revenue ${days} --limit 1`), [[7, Number(total)]]);
  });

  await test.step("a saved query is exported as a table and as a view", async () => {
    await step(p, "metrics export");
    const exported = await lines(p, "select revenue from top_months");
    assert.equal(exported.length, 3);
    assert.deepEqual(await lines(p, "select revenue from top_months_now"), exported);
  });
});
