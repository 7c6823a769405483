import assert from "node:assert/strict";
import { configurePostgres } from "../../lib/databases/postgres/configure.ts";
import { splitStatements } from "../../lib/databases/postgres/statements.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import { tagged } from "../../lib/python/mod.ts";
import { TempFolder } from "../files/temp_folder.ts";
import { queryWith } from "./postgres_variables.ts";
import { newTarget, postgresOutput } from "./targets.ts";

const show = (...names: string[]) => `select ${names.map((name) => `current_setting('${name}')`)}`;

Deno.test("dates are read in the database's order, and reach templates as dates", async () => {
  await using target = await newTarget("postgres");
  const dbname = target.configured.database;
  const read = (variables = {}) =>
    queryWith(variables, { ...postgresOutput(), dbname }, "select '01/02/2024'::date");
  for (const style of ["ISO, DMY", "SQL, DMY", "German"]) {
    await target.run(`alter database ${dbname} set datestyle = '${style}'`);
    assert.deepEqual(await read(), [[tagged("date", "2024-02-01")]], style);
  }
  assert.deepEqual(await read({ PGDATESTYLE: "Postgres, MDY" }), [[tagged("date", "2024-01-02")]]);
});

Deno.test("libpq's variables set up the session, unless the target does", async () => {
  const variables = {
    PGOPTIONS: String.raw`-c work_mem=7MB --search-path=a,\ b`,
    PGTZ: "Asia/Tokyo",
    PGGEQO: "off",
    PGAPPNAME: "nightly",
    PGDATABASE: "absent",
    PGTARGETSESSIONATTRS: "any",
  };
  const sql = show("work_mem", "search_path", "timezone", "geqo", "application_name");
  assert.deepEqual(await queryWith(variables, postgresOutput(), sql), [
    ["7MB", "a, b", "Asia/Tokyo", "off", "dbt"],
  ]);
  const [[serversZone]] = await queryWith({}, postgresOutput(), show("timezone"));
  const output = { ...postgresOutput(), search_path: "c", application_name: null };
  assert.deepEqual(await queryWith({ ...variables, PGTZ: "default" }, output, sql), [
    ["4MB", "c", serversZone, "off", "nightly"],
  ]);
});

Deno.test("a service comes after the target and before the variables", async () => {
  using folder = new TempFolder({
    ".pg_service.conf":
      "[a]\r\n# a comment\r\nport=1\r\noptions=-c work_mem=5MB\r\n[bad]\nusr=secret",
    "etc/pg_service.conf": "[a]\noptions=-c work_mem=8MB\n[b]\noptions=-c work_mem=6MB",
  });
  const variables = { HOME: folder.root, PGSYSCONFDIR: "etc", PGOPTIONS: "-c work_mem=9MB" };
  const using = (PGSERVICE: string) =>
    queryWith({ ...variables, PGSERVICE }, postgresOutput(), show("work_mem"), folder.root);
  assert.deepEqual([await using("a"), await using("b")], [[["5MB"]], [["6MB"]]]);
  await assert.rejects(using("c"), /service "c", which PGSERVICE names, is not defined/);
  await assert.rejects(using("bad"), /^(?!.*secret).*Line 6 of .*pg_service.conf/);
});

Deno.test("each host is tried in turn, until one is of the kind that is wanted", async () => {
  const { port } = postgresOutput();
  const output = { ...postgresOutput(), host: "::1, 127.0.0.1", retries: 0 };
  const { net } = configurePostgres(output, "/", fixedEnv({})).permissions;
  assert.deepEqual(net, [`[::1]:${port}`, `127.0.0.1:${port}`]);
  const wanting = (PGTARGETSESSIONATTRS: string) =>
    queryWith({ PGTARGETSESSIONATTRS }, output, "select 1");
  for (const kind of ["any", "read-write", "prefer-standby"]) {
    assert.deepEqual(await wanting(kind), [[1]]);
  }
  await assert.rejects(wanting("standby"), /\[::1\].*\n.*127.0.0.1.*it is not standby/);
  const named = { ...output, host: "db.invalid" };
  assert.deepEqual(await queryWith({ PGHOSTADDR: "127.0.0.1" }, named, "select 1"), [[1]]);
});

Deno.test("a script is split only at the semicolons that end statements", () => {
  const statements = [
    String.raw`select ';', E'\';', '\', "a;", a$b$`,
    "do $x$ begin; $$; end $x$",
    "create rule r as on insert to t do (select 1; select 2)",
  ];
  const script = `/* a; /* b; */ c; */${statements.join(";-- it's;\n")};;`;
  assert.deepEqual(splitStatements(script).map(({ text }) => text), statements);
});

Deno.test("a user who may not call pg_backend_pid can connect", async () => {
  await using target = await newTarget("postgres");
  const dbname = target.configured.database;
  await target.run(`create user ${dbname}; revoke all on function pg_backend_pid() from public`);
  assert.deepEqual(await queryWith({}, { ...postgresOutput(), dbname, user: dbname }, "select 1"), [
    [1],
  ]);
});
