import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { pathToFileURL } from "node:url";
import GUIDE from "../../docs/databases/writing-an-adapter.md" with { type: "text" };
import { Project, Runner } from "../../mod.ts";
import { sqlite } from "./released_sqlite_adapter.ts";
import { type TestProject, testProject } from "../support/mod.ts";

/** Returns a project on SQLite, with the guide's adapter as a file in it. */
function sqliteProject(): Promise<TestProject> {
  return testProject({
    "sqlite.ts": /```ts\n(\/\/ sqlite.ts[^]*?)```/.exec(GUIDE)![1],
    "sqlite_templates.ts": /(\/\/ sqlite_templates.ts[^]*?)```/.exec(GUIDE)![1],
    "seeds/people.csv": "id,name\n1,Ann\n2,O'Neil\n",
    "models/named.sql": "select * from {{ ref('people') }}",
    "models/counted.sql": `{{ config(materialized='table') }} select count(*) as people,
      {{ adapter.get_columns_in_relation(ref('people')) | length }} as columns from {{ ref('named') }}`,
    "models/tests.yml": "models: [{name: named, columns: [{name: id, data_tests: [unique]}]}]",
  }, {
    adapter: (root) => ({
      output: { type: "sqlite", path: `${root}/test.db` },
      query(sql) {
        using database = new DatabaseSync(`${root}/test.db`);
        return Promise.resolve(database.prepare(sql).all().map((row) => ({ ...row })));
      },
      drop: () => Promise.resolve(),
    }),
  });
}

const flagsOf = ({ root }: TestProject) => ({
  project_dir: root,
  profiles_dir: root,
  log_level: "none",
});

Deno.test("the guide's adapter builds a project, and builds it again", async () => {
  await using p = await sqliteProject();
  const adapters = { ...await import(pathToFileURL(p.path("sqlite.ts")).href) };
  const runner = new Runner({ adapters });
  for (const _ of ["first", "again"]) {
    const { result, exception } = await runner.invoke(["build"], flagsOf(p));
    assert.ifError(exception);
    const statuses = result!.results.map(({ status, message }) =>
      status === "error" ? message : status
    );
    assert.deepEqual(statuses, ["success", "success", "pass", "success"]);
    assert.deepEqual(await p.query("select * from counted"), [{ people: 2, columns: 2 }]);
  }

  const project = await Project.load(p.root, { profiles_dir: p.root, adapters });
  assert.equal(await project.compile("named"), 'select * from "main"."people"');
  assert.equal(project.manifest.nodes["model.test.named"].database, null);
  const { exception } = await runner.invoke(["build", "--sandbox"], flagsOf(p));
  assert.match(exception!.message, /cannot run under --sandbox/);
});

Deno.test("an adapter written against the first release builds a project", async () => {
  await using p = await sqliteProject();
  const { success } = await new Runner({ adapters: { sqlite } }).invoke(["build"], flagsOf(p));
  assert.ok(success);
  assert.deepEqual(await p.query("select * from counted"), [{ people: 2, columns: 2 }]);
});

/** Returns the released adapter with another dialect, and with further members on its connections. */
function amended(changes, members = {}) {
  const dialect = { ...sqlite.dialect, ...changes };
  function configure(output, folder) {
    const configured = sqlite.configure(output, folder);
    async function connect() {
      const driver = await configured.connect();
      return { ...driver, connect: async () => ({ ...await driver.connect(), ...members }) };
    }
    return { ...configured, dialect, connect };
  }
  return { sqlite: { ...sqlite, dialect, configure } };
}

Deno.test("an adapter's own module adds methods and attributes, and reaches its driver", async () => {
  await using p = await sqliteProject();
  p.write(
    "models/probe.sql",
    `select {{ adapter.row_count(ref('people')) }} as n, '{{ adapter.file_size() }}' as size,
    '{{ this.is_internal }} {{ api.Column('a', 'BIGINT').affinity }}' as facts`,
  );
  const adapters = amended({ templates: pathToFileURL(p.path("sqlite_templates.ts")).href }, {
    request: (message) => Promise.resolve(`asked for ${message}`),
  });
  const { success } = await new Runner({ adapters }).invoke(["build"], flagsOf(p));
  assert.ok(success);
  assert.deepEqual(await p.query("select * from probe"), [
    { n: 2, size: "asked for file size", facts: "False INTEGER" },
  ]);

  const misnamed = new Runner({ adapters: amended({ templates: "./sqlite_templates.ts" }) });
  const { exception } = await misnamed.invoke(["parse"], flagsOf(p));
  assert.match(exception!.message, /Cannot load the templates/);
});

Deno.test("the optional method groups of the first release are still there", async () => {
  await using p = await sqliteProject();
  const adapters = amended({ methodGroups: ["external_files", "catalogs"] });
  const project = await Project.load(p.root, { profiles_dir: p.root, adapters });
  const sql = "{{ adapter.external_write_options('a.csv', {}) }} {{ adapter.is_ducklake(none) }}";
  assert.equal(await project.compileSql(sql), "format csv, header 1 False");
});

Deno.test("a type without an adapter is refused, with the types that have one", async () => {
  await using p = await testProject({}, { target: { type: "trino", host: "a" } });
  const { exitCode, output } = await p.run("run");
  assert.equal(exitCode, 2);
  assert.match(output, /"trino". The supported types are .*duckdb, pglite, postgres/);
});
