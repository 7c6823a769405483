import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Confinement } from "../../lib/adapters/mod.ts";
import { loadAdapter } from "../../lib/databases/mod.ts";
import type { SluiceError } from "../../lib/errors/mod.ts";
import { type DataRecord, toRepr, toValue } from "../../lib/python/mod.ts";
import { evaluate } from "../python/evaluate.ts";
import { queryInChild } from "./child_process.ts";
import { execute, newTarget } from "./targets.ts";

Deno.test("a DuckDB database is named after its file", async () => {
  const adapter = await loadAdapter("duckdb");
  const nameFor = (output: DataRecord) => adapter.configure(output, "/project").database;
  assert.deepEqual(
    [null, "data/shop.v2.duckdb", "md:", "md:sales?a=b"].map((path) => nameFor({ path })),
    ["memory", "shop", "my_db", "sales"],
  );
  assert.equal(nameFor({ database: "b", attach: [{ path: "a.db", alias: "b" }] }), "b");
  assert.throws(() => nameFor({ path: "a.db", database: "b" }), /"database" must be "a"/);
  assert.throws(() => nameFor({ attach: [{ alias: "b" }] }), /"attach\[0\].path" is missing/);
  assert.throws(() => nameFor({ plugins: [{ module: "excel" }] }), /"plugins" are not supported/);
});

Deno.test("external files go beside the project, wherever the process was started", async () => {
  const adapter = await loadAdapter("duckdb");
  const rootFor = (external_root: string, folder: string) =>
    adapter.configure({ external_root }, folder).dialect.constantMethods.external_root;
  assert.equal(rootFor("out", Deno.cwd()), "out");
  assert.equal(rootFor("out", join(Deno.cwd(), "shop")), join(Deno.cwd(), "shop", "out"));
  assert.equal(rootFor("s3://bucket", "/shop"), "s3://bucket");
});

Deno.test("credentials in a DuckDB target are kept from templates and listed as secrets", async () => {
  const { target, secrets } = (await loadAdapter("duckdb")).configure({
    settings: { s3_secret_access_key: "one", s3_region: "north" },
    attach: [{ path: "host=h password=two", type: "postgres", alias: "p", secret: "a_name" }],
    secrets: [{ type: "s3", secret: "three" }],
  }, "/project");
  assert.deepEqual(secrets, ["one", "two", "three"]);
  assert.doesNotMatch(JSON.stringify(target), /\b(one|two|three)\b/);
  assert.match(JSON.stringify(target), /north.*a_name|a_name.*north/);
});

Deno.test("attach, settings, extensions, secrets and config_options all apply", async () => {
  await using other = await newTarget("duckdb", { path: "other.duckdb" });
  await other.run("create table t as select 42 as a");
  await other.warehouse.close();
  await Deno.writeTextFile(join(other.folder, "rows.csv"), "a\n7\n");
  await using target = await newTarget("duckdb", {
    attach: [{ path: "other.duckdb", alias: "archive", read_only: true }],
    settings: { TimeZone: "Asia/Tokyo" },
    extensions: ["json", { name: "parquet", repo: "core" }],
    secrets: [{ type: "http", name: "mine", bearer_token: "it's" }],
    config_options: { threads: 3 },
  }, { projectRoot: other.folder });
  const rows = await target.run(`select a, current_setting('TimeZone'), current_setting('threads'),
    (select name from duckdb_secrets() where not persistent), (from 'rows.csv') from archive.t`);
  assert.deepEqual(rows, [[42, "Asia/Tokyo", 3, "mine", 7]]);
  await assert.rejects(target.run("drop table archive.t"), /read-only/);
});

Deno.test("DuckDB's nested values become lists and dicts", async () => {
  await using target = await newTarget("duckdb");
  const [row] = await target.run(
    "select {'a': [1.5::double], 'b': null}, map {1: 'x'}, union_value(n := 2), '{}'::json",
  );
  assert.deepEqual(row.map((cell) => toRepr(toValue(cell))), [
    "{'a': [1.5], 'b': None}",
    "{1: 'x'}",
    "2",
    "'{}'",
  ]);
});

Deno.test("a file that another process holds gives a clear error, and opens once it is free", async () => {
  const output = { path: "shop.duckdb" };
  await using target = await newTarget("duckdb", output);
  const job = { type: "duckdb", output, folder: target.folder };
  {
    await using _holder = await queryInChild(["-A"], { ...job, sql: "create table t as select 1" });
    await assert.rejects(target.run("select 1"), /in use by another process[^]*shop.duckdb/);
  }
  await using later = await newTarget("duckdb", output, { projectRoot: target.folder });
  await later.run("insert into t values (2); select 1");
  await later.warehouse.close();
  await using reader = await queryInChild(["-A"], { ...job, sql: "from t" });
  assert.equal(reader.output, "[[1],[2]]");
});

Deno.test("a confined DuckDB stays within its grants", async (t) => {
  await using scratch = await newTarget("duckdb");
  const [project, output, outside] = ["project", "project/out", "outside"].map((name) =>
    join(scratch.folder, name)
  );
  for (const folder of [output, outside]) await Deno.mkdir(folder, { recursive: true });
  await Deno.writeTextFile(join(outside, "a.csv"), "a\n1\n");
  await Deno.symlink(outside, join(output, "link"));
  const confinement: Confinement = { read: [project], write: [output], net: [] };
  const open = (profile: DataRecord) =>
    newTarget("duckdb", profile, { projectRoot: project, confinement });
  const refused = (error: SluiceError) =>
    error.report.kind === "Permission" && /--allow|-A/.test(`${error.report.hint}`);

  await using target = await open({ path: "out/a.duckdb", settings: { TimeZone: "Asia/Tokyo" } });
  await t.step("granted paths and the profile's settings work", async () => {
    await target.run(`create table t as select 1; checkpoint; copy t to '${output}/t.parquet'`);
    const rows = await target.run(
      `select *, current_setting('TimeZone') from '${output}/t.parquet'`,
    );
    assert.deepEqual(rows, [[1, "Asia/Tokyo"]]);
  });
  await t.step("other paths are refused, with the flag that would allow them", async () => {
    for (const path of [outside, `${output}/../../outside`, `${output}/link`]) {
      await assert.rejects(target.run(`from read_csv('${path}/a.csv')`), refused, path);
    }
    await assert.rejects(target.run(`copy t to '${project}/t.csv'`), refused);
    assert.equal(existsSync(`${project}/t.csv`), false);
  });
  await t.step("a grant of just the database file covers its log", async () => {
    const file = join(project, "alone.duckdb");
    const only = { read: [file], write: [file], net: [] };
    await using alone = await newTarget("duckdb", { path: file }, { confinement: only });
    await alone.run("create table t as select 1; checkpoint; insert into t values (2)");
    assert.deepEqual(await alone.run("from t"), [[1], [2]]);
  });
  await t.step("SQL cannot lift the confinement", async () => {
    await assert.rejects(target.run("set enable_external_access = true"), /locked/);
  });
  await t.step("nor can the profile", async () => {
    const profiles: DataRecord[] = [
      { path: "../outside/b.duckdb" },
      { path: "out/link/b.duckdb" },
      { attach: [{ path: "../outside/b.duckdb" }] },
      { config_options: { temp_directory: outside } },
      { config_options: { allow_unsigned_extensions: true } },
      { settings: { log_query_path: join(outside, "log") } },
    ];
    for (const profile of profiles) {
      await using other = await open(profile);
      await assert.rejects(other.run("select 1"), refused, JSON.stringify(profile));
    }
    assert.deepEqual(Array.from(Deno.readDirSync(outside), ({ name }) => name), ["a.csv"]);
  });
});

Deno.test("a statement that DuckDB expands into several leaves the transaction as it was", async () => {
  await using target = await newTarget("duckdb");
  const pivot = "pivot (select 1 as a, 'x' as b) on b using sum(a)";
  const session = target.warehouse.session("a");
  assert.deepEqual((await session.query(pivot)).rows, [[1]]);
  await session.query(`create table kept as ${pivot}`);
  assert.deepEqual((await execute(session, pivot)).rows, [[1]]);
  await execute(session, `create table undone as ${pivot}`);
  await execute(session, "alter table kept add column c float default random()");
  await session.release();
  assert.deepEqual(
    await target.run("select table_name, column_name from information_schema.columns"),
    [["kept", "x"]],
  );
});

Deno.test("a blob and a time with a zone read as in DuckDB's Python client", async () => {
  await using target = await newTarget("duckdb");
  const session = target.warehouse.session("a");
  await execute(session, "set timezone = 'Europe/Berlin'");
  const { rows: [[blob, ...times]] } = await execute(
    session,
    `select 'ab\\xff'::blob, timestamptz '2024-03-30 02:30:00+01', timestamptz '2024-10-27 02:30:00+01'`,
  );
  await session.release();
  assert.equal(blob, "b'ab\\xff'");
  const [spring, autumn] = times.map(toValue);
  const template =
    `{% set day = datetime.timedelta(1) %}{{ [spring.tzinfo] }}|{{ spring + day }}|` +
    `{{ spring + 2 * day }}|{{ spring + 2 * day - spring }}|{{ autumn }}|{{ autumn.tzname() }}`;
  assert.deepEqual(evaluate(template, { spring, autumn }).split("|"), [
    "[zoneinfo.ZoneInfo(key='Europe/Berlin')]",
    "2024-03-31 02:30:00+01:00",
    "2024-04-01 02:30:00+02:00",
    "2 days, 0:00:00",
    "2024-10-27 02:30:00+01:00",
    "CET",
  ]);
});
