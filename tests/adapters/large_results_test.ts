import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { execute, newTarget, TYPES, until } from "./targets.ts";

/** None of these could end within a test's lifetime. */
const ENDLESS = {
  postgres: "select generate_series(1, 1000000000000)",
  pglite: "select generate_series(1, 1000000000000)",
  duckdb: "select * from range(1000000000000)",
};

for (const type of TYPES) {
  Deno.test(`on ${type} a query is stopped at the limit`, async () => {
    await using target = await newTarget(type, {}, { maxRows: 3000 });
    const run = (sql: string, begin = false) =>
      target.warehouse.withSession("a", async (session) => {
        if (!begin) await session.handle({ op: "clearTransaction" });
        return (await execute(session, sql, { begin })).rows;
      });
    for (
      const [lead, begin] of [["", false], ["select 1; ", false], ["select 1; ", true]] as const
    ) {
      await assert.rejects(run(lead + ENDLESS[type], begin), /more than the 3,000 rows that/);
    }
    const rows = await run("select * from generate_series(1, 2900) order by 1");
    assert.deepEqual([rows.length, rows.at(-1)], [2900, [2900]]);
    if (type === "duckdb") return;
    await assert.rejects(run("select '😀';\nselect nope"), /LINE 2: select nope\n {15}\^/);
    await assert.rejects(run("create table t (); select 1 / 0"), /division by zero/);
    assert.deepEqual(await run("select to_regclass('t')"), [[null]]);
    const running = `select from pg_stat_activity where query like '%${
      ENDLESS[type]
    }' and state = 'active'
      and datname = current_database()`;
    await until(target, `select 1 where not exists (${running})`);
  });
}

Deno.test("a DuckDB query that fails after its first rows does not pass for a short one", async () => {
  await using target = await newTarget("duckdb", { settings: { streaming_buffer_size: "1kB" } });
  const session = target.warehouse.session("a");
  const failing = "select if(i = 20000, error('too late'), i) from range(30000) as t(i)";
  await assert.rejects(session.query(failing), /too late/);
  await assert.rejects(execute(session, failing), /too late|after its first rows/);
  await session.release();
});

Deno.test("a large result reaches a template whole, with its types", async () => {
  await using p = await testProject({
    "macros/m.sql": `{% macro m() %}
      {% set table = run_query("select i, nullif(i % 3, 0) * 1.50 as d, date '2024-01-01' + i as day,
        i / 2.0::float8 as f, repeat('é', i % 2) as t from generate_series(1, 9000) as i") %}
      {{ print([table | length, table.columns.i.values() | sum, table[0].values(), table[5].values(), table[-1].values()]) }}
    {% endmacro %}`,
  }, { adapter: "postgres" });
  assert.equal(
    (await p.run("run-operation m -q")).output.trim(),
    "[9000, 40504500, (1, Decimal('1.50'), datetime.date(2024, 1, 2), Decimal('0.5'), 'é'), " +
      "(6, None, datetime.date(2024, 1, 7), Decimal('3.0'), ''), " +
      "(9000, None, datetime.date(2048, 8, 22), Decimal('4500.0'), '')]",
  );
});
