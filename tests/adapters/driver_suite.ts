import assert from "node:assert/strict";
import { join } from "node:path";
import type { ResultColumn, WarehouseOptions } from "../../lib/adapters/mod.ts";
import { toRepr, toValue } from "../../lib/python/mod.ts";
import { fileSource, inspectSeed } from "../../lib/tables/seeds/mod.ts";
import { execute, type Target } from "./targets.ts";

async function loadSeed(target: Target, table: string, columns: string, csv: string) {
  const path = join(target.folder, "seed.csv");
  await Deno.writeTextFile(path, csv);
  const seed = await inspectSeed(fileSource(path, "seed.csv"), {});
  const session = target.warehouse.session("seed");
  try {
    const count = await session.handle({ op: "loadSeed", table, columns, seed });
    await session.handle({ op: "commit" });
    return count;
  } finally {
    await session.release();
  }
}

const MAX_ROWS = 50;

const BEHAVIOURS: Record<string, (target: Target) => Promise<void>> = {
  async "values have the types that Python's drivers give"(target) {
    const [row] = await target.run(`select 1, 9007199254740993, 1.50, 2::float8, true, null, 'é',
      date '2024-02-29', timestamp '2024-01-02 03:04:05.5', time '01:02:03', array[1, 2],
      interval '2 days 3 hours', 'infinity'::date`);
    assert.deepEqual(row.map((cell) => toRepr(toValue(cell))), [
      ..."1 9007199254740993 Decimal('1.50') 2.0 True None 'é'".split(" "),
      "datetime.date(2024, 2, 29)",
      "datetime.datetime(2024, 1, 2, 3, 4, 5, 500000)",
      "datetime.time(1, 2, 3)",
      "[1, 2]",
      "datetime.timedelta(days=2, seconds=10800)",
      "datetime.date(9999, 12, 31)",
    ]);
  },

  async "a time with a zone is the same instant"(target) {
    const [[cell]] = await target.run("select timestamptz '2024-01-01 00:00:00+02'");
    const { value } = cell as { value: string };
    assert.equal(Date.parse(value), Date.parse("2023-12-31T22:00:00Z"));
  },

  async "the database has the target's name"(target) {
    assert.deepEqual(await target.run("select current_database()"), [[target.configured.database]]);
  },

  async "several statements give the result of the last"(target) {
    assert.deepEqual(await target.run("select 1; select ';' as a union all select 'b';"), [[";"], [
      "b",
    ]]);
    assert.deepEqual(await target.run("select 1; select 2 where false"), []);
    assert.deepEqual(await target.run("-- nothing to do"), []);
  },

  async "a response counts the rows written"({ warehouse }) {
    const session = warehouse.session("a");
    const created = await execute(session, "create table counted as select 1 as a union select 2");
    const inserted = await execute(session, "insert into counted values (3)", { fetch: false });
    await session.release();
    assert.deepEqual([created.response.rows_affected, inserted.response.rows_affected], [2, 1]);
  },

  async "only what was committed outlives a session"(target) {
    await target.run("create table kept (a int)");
    const session = target.warehouse.session("a");
    await execute(session, "insert into kept values (1)");
    await session.handle({ op: "commit" });
    await execute(session, "insert into kept values (2)");
    await session.release({ failed: true });
    const other = target.warehouse.session("b");
    await execute(other, "insert into kept values (3)");
    await other.release();
    assert.deepEqual(await target.run("select a from kept"), [[1]]);
  },

  async "an error undoes the transaction and leaves the session usable"(target) {
    await target.run("create table undone (a int)");
    const session = target.warehouse.session("a");
    await execute(session, "insert into undone values (1)");
    await assert.rejects(execute(session, "select 1,\n  nope"), /nope[^]*LINE 2/);
    assert.deepEqual((await session.query("select count(*) from undone")).rows, [[0]]);
    await session.release();
  },

  async "SQL may end the transaction itself"(target) {
    const session = target.warehouse.session("a");
    await execute(session, "create table ended as select 1 as a; commit");
    await session.handle({ op: "commit" });
    await session.release({ failed: true });
    assert.deepEqual(await target.run("select a from ended"), [[1]]);
  },

  async "one node's settings do not reach the next"(target) {
    const read = "select current_setting('search_path')";
    const before = await target.run(read);
    await target.run("create schema elsewhere; set search_path = 'elsewhere'");
    assert.deepEqual(await target.run(read), before);
  },

  async "concurrent transactions stay apart"(target) {
    await target.run("create table apart (a int)");
    await Promise.all([1, 2, 3, 4].map(async (n) => {
      const session = target.warehouse.session(`${n}`);
      await execute(session, `insert into apart values (${n})`);
      await execute(session, `insert into apart values (${n * 10})`);
      if (n % 2 === 0) await session.handle({ op: "commit" });
      await session.release();
    }));
    assert.deepEqual((await target.run("select a from apart order by a")).flat(), [2, 4, 20, 40]);
  },

  async "bindings stay values"({ warehouse, configured }) {
    const mark = configured.dialect.constantMethods.get_binding_char ?? "%s";
    const bindings = ["it's \\ %s ?", -1, null, true];
    const session = warehouse.session("a");
    const { rows } = await execute(session, `select ${mark}, 1-${mark}, ${mark}, ${mark}`, {
      bindings,
    });
    await session.release();
    assert.deepEqual(rows, [["it's \\ %s ?", 2, null, true]]);
  },

  async "a query's columns can be described"({ warehouse }) {
    const session = warehouse.session("a");
    const columns = await session.handle({ op: "describe", sql: "select 1 as a -- end" });
    await session.release();
    assert.deepEqual(columns as ResultColumn[], [{ name: "a", type: "INTEGER" }]);
  },

  async "too many rows are refused, unless they are not fetched"({ warehouse }) {
    const session = warehouse.session("a");
    const sql = (count: number) => `select * from generate_series(1, ${count})`;
    assert.equal((await execute(session, sql(MAX_ROWS))).rows.length, MAX_ROWS);
    await assert.rejects(execute(session, sql(MAX_ROWS + 1)), /more than the 50 rows/);
    assert.deepEqual((await execute(session, sql(5000), { limit: 2 })).rows, [[1], [2]]);
    assert.deepEqual((await execute(session, sql(5000), { fetch: false })).rows, []);
    await session.release();
  },

  async "seed cells are stored as they were typed"(target) {
    const texts = ["it's", "a\\b\\N", "%s $1 {{ x }}", "two\nlines", "tab\there", "\\.", "😀"];
    await target.run(`create table texts (id int, other int default 7, "the text" text)`);
    const csv = `t,id\n${texts.map((text, id) => `"${text}",${id}.0\n`).join("")},99\n`;
    assert.equal(await loadSeed(target, "texts", '"the text", id', csv), texts.length + 1);
    const rows = await target.run(`select "the text", other from texts order by id`);
    assert.deepEqual(rows, [...texts, null].map((text) => [text, 7]));
  },

  async "a seed's long integers and dates load exactly"(target) {
    const { hugeInteger } = target.configured.dialect.seedTypes;
    await target.run(`create table exact (n ${hugeInteger}, d date, b boolean)`);
    await loadSeed(target, "exact", "n, d, b", `n,d,b\n${"9".repeat(30)},2024-02-29,TRUE\n`);
    const rows = await target.run("select n::text, d::text, b from exact");
    assert.deepEqual(rows, [["9".repeat(30), "2024-02-29", true]]);
  },

  async "a seed that the table refuses loads nothing"(target) {
    await target.run("create table strict (a int)");
    const csv = `a\n${"1\n".repeat(50_000)}oops\n`;
    await assert.rejects(loadSeed(target, "strict", "a", csv), /oops/);
    await assert.rejects(loadSeed(target, "absent", "a", "a\n1\n"), /absent/);
    assert.deepEqual(await target.run("select count(*) from strict"), [[0]]);
  },

  // Last, because cancelling stops PGlite for good.
  async "cancelling stops a running query and fails the session's later ones"({ warehouse }) {
    const session = warehouse.session("a");
    await session.query("select 1");
    const endless =
      `with recursive t (n) as (select 1 union all select n from t) select count(*) from t`;
    const failure = assert.rejects(session.query(endless), /cancelled/);
    await new Promise((resolve) => setTimeout(resolve, 50));
    await warehouse.cancelAll();
    await failure;
    await assert.rejects(session.query("select 1"), /cancelled/);
    await session.release();
  },
};

/** Declares the test that a driver behaves as every one must. `open` gives an empty database. */
export function testDriver(
  name: string,
  open: (options: WarehouseOptions) => Promise<Target>,
): void {
  Deno.test(`the ${name} adapter behaves as every adapter must`, async (t) => {
    await using target = await open({ maxRows: MAX_ROWS });
    for (const [name, check] of Object.entries(BEHAVIOURS)) await t.step(name, () => check(target));
  });
}
