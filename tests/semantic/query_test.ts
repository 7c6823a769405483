import assert from "node:assert/strict";
import type { MetricRows } from "../../lib/commands/metrics/query.ts";
import type { Data } from "../../lib/python/mod.ts";
import { type TestProject, testProject } from "../support/mod.ts";
import { BIKE_SHOP } from "./bike_shop.ts";
import EXPECTED from "./expected_rows.json" with { type: "json" };

/** Rows in any order, with numbers to nine digits. */
function comparable(rows: Data[][]): string[] {
  const rounded = (cell: Data) => typeof cell === "number" ? Number(cell.toPrecision(9)) : cell;
  return rows.map((row) => JSON.stringify(row.map(rounded))).sort();
}

async function rowsOf(p: TestProject, args: string): Promise<Data[][]> {
  const { success, output, result } = await p.run(`metrics query ${args}`);
  assert.ok(success, output);
  return (result as MetricRows).rows!;
}

for (const adapter of ["duckdb", "postgres"] as const) {
  Deno.test(`metrics on ${adapter}`, async (test) => {
    await using p = await testProject(BIKE_SHOP, { adapter });
    assert.ok((await p.run("run")).success);

    // The expected rows are MetricFlow's, for the same project.
    for (const [behaviour, { args, rows }] of Object.entries(EXPECTED)) {
      await test.step(behaviour, async () => {
        assert.deepEqual(comparable(await rowsOf(p, args)), comparable(rows as Data[][]));
      });
    }

    await test.step("a name may stand for a different path from each semantic model", async () => {
      const both = await rowsOf(p, "--metrics revenue,quantity --group-by customer__segment");
      const alone = await rowsOf(p, "--metrics quantity --group-by order__customer__segment");
      assert.deepEqual(both.map(([segment, _, quantity]) => [segment, quantity]), alone);
    });

    await test.step("a date part counts the days of the week from Monday", async () => {
      const expected = await p.query(`select cast(sum(amount) as integer) as total
        from analytics.orders where extract(dow from ordered_at) = 0`);
      const days = "--group-by metric_time__extract_dow --order-by -metric_time__extract_dow";
      assert.deepEqual(await rowsOf(p, `--metrics revenue ${days} --limit 1`), [[
        7,
        expected[0].total,
      ]]);
    });

    await test.step("exports hold the saved query's rows, and can be built again", async () => {
      for (const _ of ["first", "again"]) {
        const { statuses } = await p.run("metrics export");
        assert.deepEqual(Object.values(statuses), ["success", "success"]);
      }
      const expected = (await rowsOf(p, "--saved-query monthly_sales")).map((row) => row[2]);
      for (const relation of ["top_months", "top_months_now"]) {
        const rows = await p.query(`select revenue from analytics.${relation} order by 1 desc`);
        assert.deepEqual(rows.map(({ revenue }) => Number(revenue)), expected);
      }
    });
  });
}

Deno.test("a query that cannot be answered correctly is refused by name", async () => {
  await using p = await testProject(BIKE_SHOP);
  const cases: Record<string, RegExp> = {
    "revenu": /Cannot find metric "revenu"[^]*Did you mean "revenue"/,
    "revenue --group-by line__kind": /fan out, because lines[^]*Valid choices: .*order__channel/,
    "new_customers --group-by order__channel": /fan out, because orders/,
    "revenue --group-by channel": /Cannot reach "channel"[^]*Did you mean "order__channel"/,
    "revenue --group-by metric_time__hour": /its finest grain is day/,
    "revenue --group-by metric_time__moon": /Unknown time grain "moon"/,
    "revenue --group-by order__channel__month": /not a time dimension/,
    "revenue --order-by orders": /Cannot order by "orders"/,
    "month_change": /offset in time[^]*Add metric_time/,
    "month_to_date --group-by order__channel": /only for a period of time/,
    "total_revenue --group-by metric_time__extract_month": /cannot be grouped by a date part/,
    "value_change --group-by metric_time__quarter": /ratio metric "order_value" is not supported/,
    [`total_revenue --where "{{ TimeDimension('metric_time') }} > '2024-02-01'"`]:
      /only when it is grouped/,
    [`revenue --where "{{ Metric('orders', ['customer', 'order']) }} > 1"`]: /exactly one entity/,
    [`revenue --where "{{ Dimension('customer') }} = 1"`]: /Use Entity\('customer'\)/,
    [`revenue --where "{{ Dimension( }}"`]: /Cannot read/,
  };
  for (const [args, expected] of Object.entries(cases)) {
    const { exitCode, output } = await p.run(`metrics query --compile --metrics ${args}`);
    assert.match(output, expected, args);
    assert.equal(exitCode, 2);
  }
});
