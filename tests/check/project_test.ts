import assert from "node:assert/strict";
import { type CheckReport, Project } from "../../mod.ts";
import { type TestProject, testProject } from "../support/mod.ts";

const NO_DATABASE = { target: { path: "missing/folder/db.duckdb" } };

const SHOP = {
  "seeds/raw_orders.csv": "id,cents,status,ordered_at\n1,100,paid,2024-01-01\n",
  "models/orders.sql":
    "select id, cents as amount, status, ordered_at from {{ ref('raw_orders') }}",
  "models/paid.sql": "select * from {{ ref('orders') }} where status = 'paid'",
  "models/revenue.sql": "select\n  sum(amount) as total\nfrom {{ ref('paid') }}",
  "models/report.sql": "select total from {{ ref('revenue') }}",
};

const SEMANTIC = `
models:
  - name: days
    time_spine: {standard_granularity_column: day}
    columns: [{name: day, granularity: day}]
semantic_models:
  - name: sales
    model: ref('orders')
    defaults: {agg_time_dimension: ordered_at}
    entities: [{name: sale, type: primary, expr: id}]
    dimensions: [{name: ordered_at, type: time, type_params: {time_granularity: day}}]
    measures:
      - {name: sold, agg: sum, expr: amount * 2}
      - {name: sales, agg: sum, expr: 1}
metrics:
  - {name: sold, label: Sold, type: simple, type_params: {measure: sold}}
  - {name: sales, label: Sales, type: simple, type_params: {measure: sales}}
`;
const DAYS = { "models/days.sql": "select current_date as day" };

function linesOf({ findings }: CheckReport): string[] {
  return findings.map(({ kind, place: { path, line, column }, hint = "" }) =>
    [`${path}:${line}:${column}`, kind, ...hint.match(/(?<=^Did you mean ").*(?="\?)/) ?? []].join(
      " ",
    )
  );
}

async function checked(project: TestProject, options = "") {
  const { output, result } = await project.run(`check ${options}`);
  assert.ok(result, output);
  return result as CheckReport & { work: object };
}

Deno.test("check prints a finding like any error, exits with 1, and writes only its caches", async () => {
  await using project = await testProject(SHOP, NO_DATABASE);
  const clean = await project.run("check -q");
  assert.deepEqual([clean.exitCode, clean.output], [
    0,
    "No findings. 4 of 4 models checked in full.\n",
  ]);

  project.write("models/revenue.sql", SHOP["models/revenue.sql"].replace("amount", "amont"));
  const { stdout, exitCode } = await project.exec("check --sandbox");
  assert.equal(exitCode, 1);
  assert.equal(
    stdout,
    `Check Error in model revenue (models/revenue.sql:2:7)
  Cannot find the column "amont" in "paid"
   2 |   sum(amont) as total
     |       ^^^^^
  Did you mean "amount"?

1 finding. 4 of 4 models checked in full.
`,
  );
  const written = Array.from(Deno.readDirSync(project.path("target")), ({ name }) => name);
  assert.deepEqual(written.filter((name) => !name.includes("cache")), []);
  assert.equal((await project.run("check -s orders report")).exitCode, 0);

  const json = JSON.parse((await project.run("check -q --output json")).output);
  assert.deepEqual(linesOf(json), ["models/revenue.sql:2:7 unknown-column amount"]);
  const env = { GITHUB_WORKSPACE: project.path("..") };
  assert.match(
    (await project.run("check -q --output github", { env })).output,
    /^::error file=sluice-test-\w+\/models\/revenue.sql,line=2,col=7,endColumn=12,title=model revenue::Cannot find the column "amont" in "paid"%0ADid you mean "amount"\?\n1 finding/,
  );
});

Deno.test("check finds each kind of mistake at its place", async () => {
  const project = await Project.fromFiles({
    "dbt_project.yml": "name: shop",
    ...SHOP,
    ...DAYS,
    "macros/m.sql": `{% macro dollars(column) %}{{ column }} / 100{% endmacro %}
{% macro flawed() %}{{ dolars('id') }}{% endmacro %}
{% test positive(model, column_name) %}select * from {{ model }} where {{ column_name }} <= 0{% endtest %}
{% test absent(model, column_name) %}select 1 as n where false{% endtest %}`,
    "models/a_argument.sql": "select\n  {{ dollars('amont') }} as d from {{ ref('orders') }}",
    "models/b_macro.sql": "select {{ dolars('id') }} as d, {{ dbt.hsah('id') }} as h",
    "models/c_inner.sql": "select {{ flawed() if execute }} 1 as n",
    "models/d_guarded.sql":
      "{% if target.type == 'other' %}{{ elsewhere() }}{% endif %}select 1 as n",
    "models/e_asking.sql": "{% do run_query('select 1') %}\nselect {{ dolars('id') }} as n",
    "models/f_later.sql": `{{ config(materialized='incremental', unique_key=['id', 'statsu']) }}
select id, status from {{ ref('orders') }}
{% if is_incremental() %}where id > (select max(idd) from {{ this }} t where t.amount > 0){% endif %}`,
    "models/g_hook.sql": "{{ config(post_hook='{{ dolars(1) }}') }}select 1 as n",
    "models/h_raising.sql": "{{ exceptions.raise_compiler_error('no') if execute }}select 1 as n",
    "models/i_promised.sql": "select 1 as id,\n  2 as extra",
    "models/p.yml": `models:
  - name: orders
    data_tests:
      - unique: {arguments: {column_name: "id || stauts"}}
      - absent: {arguments: {column_name: gone}}
    columns:
      - name: amuont
        data_tests: [not_null, positive]
      - name: id
        data_tests:
          - relationships: {arguments: {to: ref('paid'), field: idd}}
          - not_null: {config: {where: "cents > 0"}}
      - name: concat(id, status)
  - name: i_promised
    config: {contract: {enforced: true}}
    columns: [{name: id, data_type: int}, {name: due_at, data_type: date}]
unit_tests:
  - name: sums
    model: revenue
    given: [{input: ref('paid'), rows: [{amoun: 1}]}]
    expect: {rows: [{totl: 1}]}`,
    "models/s.yml": SEMANTIC.replace("amount * 2", "amont * 2"),
    "snapshots/history.sql": `{% snapshot history %}
{{ config(unique_key='id', strategy='timestamp', updated_at='orderd_at') }}
select * from {{ ref('orders') }} where nope
{% endsnapshot %}`,
    "tests/singular.sql": "select id, id from {{ ref('orders') }} where staus is null",
  });
  assert.deepEqual(linesOf(await project.check()), [
    "macros/m.sql:2:24 unknown-macro dollars",
    "models/a_argument.sql:2:15 unknown-column amount",
    "models/b_macro.sql:1:11 unknown-macro dollars",
    "models/b_macro.sql:1:36 unknown-macro hash",
    "models/e_asking.sql:2:11 unknown-macro dollars",
    "models/f_later.sql:1:58 config status",
    "models/f_later.sql:3:49 unknown-column id",
    "models/f_later.sql:3:80 unknown-column",
    "models/g_hook.sql:1:25 unknown-macro dollars",
    "models/h_raising.sql:1:4 template",
    "models/i_promised.sql:2:8 contract",
    "models/p.yml:4:50 test status",
    "models/p.yml:7:15 documented-column amount",
    "models/p.yml:8:22 test amount",
    "models/p.yml:8:32 test amount",
    "models/p.yml:11:65 test id",
    "models/p.yml:12:41 test",
    "models/p.yml:16:50 contract",
    "models/p.yml:20:42 test amount",
    "models/p.yml:21:22 test total",
    "models/s.yml:13:38 semantic-model amount",
    "snapshots/history.sql:2:62 config ordered_at",
    "snapshots/history.sql:3:41 unknown-column",
    "tests/singular.sql:1:46 unknown-column status",
  ]);
});

Deno.test("check stays quiet about what it cannot know, and says why", async () => {
  await using project = await testProject({
    "models/p.yml": "sources: [{name: shop, tables: [{name: one, columns: [{name: id}]}]}]",
    "macros/m.sql": "{% materialization own, default %}{% endmaterialization %}",
    "models/sourced.sql": "select anything from {{ source('shop', 'one') }}",
    "models/snake.py": "def model(dbt, session):\n    return None\n",
    "models/novel.sql": "select * like 'a%' from (select 1 as a) frobnicate by a",
    "models/outside.sql": "select anything from elsewhere.t",
    "models/optional.sql": `{% set found = adapter.get_relation(target.database, 'shop', 'one') %}
      select {{ 'id' if found else 'null as nothing' }} from {{ source('shop', 'one') }}`,
    "models/altered.sql":
      "{{ config(post_hook='alter table {{ this }} add column added int') }}select 1 as n",
    "models/custom.sql": "{{ config(materialized='own') }}select 1 as n",
    "models/reader.sql": `select o.id, a.added, c.added as more
      from {{ ref('optional') }} o, {{ ref('altered') }} a, {{ ref('custom') }} c`,
  }, NO_DATABASE);
  const { output, exitCode } = await project.run("check -q --verbose");
  assert.equal(exitCode, 0, output);
  assert.match(output, /model novel: its SQL could not be parsed at "like 'a%'/);
  assert.match(output, /model optional: its template queries the database\n/);
  assert.match(output, /model outside: it reads elsewhere.t without ref or source\n/);
  assert.match(output, /model snake: it is written in Python\n/);
  assert.match(output, /model sourced: the columns of source shop.one are not all known\n/);
  assert.match(output, /No findings. 2 of 8 models checked in full.\n$/);
});

Deno.test("the database and catalog.json tell columns, unless the project has moved on", async () => {
  const listing =
    "{{ adapter.get_columns_in_relation(ref('staged')) | map(attribute='name') | join(', ') }}";
  await using project = await testProject({
    "models/p.yml": "sources: [{name: shop, schema: main, tables: [{name: one}]}]",
    "models/staged.sql": "select id from {{ source('shop', 'one') }}",
    "models/listed.sql": `select ${listing} from {{ ref('staged') }}`,
  });
  await project.query("create table main.one (id int, price int)");
  assert.ok((await project.run("run")).success);
  project.write("models/one.sql", "select pirce from {{ source('shop', 'one') }}");
  project.write("models/two.sql", "select price from {{ ref('listed') }}");
  const both = ["models/one.sql:1:8 unknown-column price", "models/two.sql:1:8 unknown-column"];
  assert.deepEqual(linesOf(await checked(project)), []);
  const connected = await checked(project, "--introspect");
  assert.deepEqual([linesOf(connected), connected.gaps], [both, []]);
  assert.ok((await project.run("docs generate")).success);
  assert.deepEqual(linesOf(await checked(project)), both);

  project.write("models/staged.sql", "select id, price from {{ source('shop', 'one') }}");
  assert.deepEqual(linesOf(await checked(project)), [both[0]]);
  const behind = await checked(project, "--introspect");
  assert.deepEqual(linesOf(behind), [both[0]]);
  assert.match(behind.gaps[0].reasons[0], /where model staged is not up to date/);
});

Deno.test("with a state, check lists the lost columns and all that they break", async () => {
  await using project = await testProject({
    ...SHOP,
    ...DAYS,
    "models/s.yml": SEMANTIC,
    "models/snake.py": "def model(dbt, session):\n    return dbt.ref('paid')\n",
    "models/p.yml":
      `models: [{name: paid, data_tests: [{not_null: {arguments: {column_name: amount}}}]}]
exposures: [{name: board, type: dashboard, owner: {name: Ann}, depends_on: ["ref('report')"]}]`,
    "models/spare.sql": "select 1 as kept, 2 as dropped",
  }, NO_DATABASE);
  assert.ok((await project.run("parse --target prod --target-path prod")).success);
  project.write("models/spare.sql", "select 1 as kept");
  const harmless = await project.run("check -q --state prod");
  assert.equal(harmless.exitCode, 0);
  assert.match(
    harmless.output,
    /^Column spare.dropped was removed\n {2}Nothing in the project breaks\n/,
  );

  project.write("models/orders.sql", SHOP["models/orders.sql"].replace("as amount", "as price"));
  const { output, exitCode } = await project.run("check -q -s orders --state prod");
  assert.equal(exitCode, 1);
  const [heading, ...lines] = /^Column orders[^]*?(?=\n\n)/m.exec(output)![0].split("\n  ");
  assert.equal(heading, "Column orders.amount was renamed to price");
  assert.deepEqual(lines.sort(), [
    "It is also gone from paid",
    "This breaks metric sold",
    "This breaks model revenue",
    "This breaks semantic model sales",
    "This breaks test not_null_paid_amount",
    "This breaks, further down, exposure board",
    "This breaks, further down, model report",
    "This may break model snake",
  ]);
  assert.match(output, /models\/revenue.sql:2:7/);
});

Deno.test("a second check redoes only what changed, and keeps no secret", async () => {
  await using project = await testProject({
    ...SHOP,
    "macros/m.sql": "{% macro pick() %}id{% endmacro %}{% macro other() %}{% endmacro %}",
    "models/picked.sql":
      "select {{ pick() }}, {{ env_var('COLUMN', 'status') }} from {{ ref('orders') }}",
    "models/hidden.sql": "select '{{ var('DBT_ENV_SECRET_KEY', '') }}' as key",
  }, NO_DATABASE);
  const work = async (): Promise<number[]> => Object.values((await checked(project)).work);
  assert.deepEqual(await work(), [6, 6]);
  assert.deepEqual(await work(), [0, 0]);
  project.write("models/orders.sql", `${SHOP["models/orders.sql"]} where id > 0`);
  assert.deepEqual(await work(), [1, 1]);
  project.write("models/revenue.sql", SHOP["models/revenue.sql"].replace("total", "total, 1 as n"));
  assert.deepEqual(await work(), [1, 2]);
  project.write("macros/m.sql", "{% macro pick() %}idd{% endmacro %}");
  assert.deepEqual(linesOf(await checked(project)), ["macros/m.sql:1:19 unknown-column id"]);
  const { result } = await project.run("check", { env: { COLUMN: "staus" } });
  assert.equal((result as CheckReport).findings.length, 2);

  await checked(project, `--vars '{DBT_ENV_SECRET_KEY: hunter2hunter2}'`);
  assert.doesNotMatch(project.read("target/sluice_sql_cache.jsonl"), /hunter2/);
  project.write(
    "target/sluice_sql_cache.jsonl",
    project.read("target/sluice_sql_cache.jsonl").slice(0, -9),
  );
  assert.deepEqual(await work(), [6, 6]);
});

Deno.test("build --check builds nothing after a finding, and all without one", async () => {
  await using project = await testProject({
    ...SHOP,
    "models/report.sql": "select totl from {{ ref('revenue') }}",
  });
  const refused = await project.run("build --check");
  assert.equal(refused.exitCode, 1);
  assert.match(refused.output, /models\/report.sql:1:8/);
  assert.deepEqual(new Set(Object.values(refused.statuses)), new Set(["skipped"]));
  project.write("models/report.sql", SHOP["models/report.sql"]);
  assert.ok((await project.run("retry")).success);
  assert.deepEqual(await project.query("select total::int as total from analytics.report"), [{
    total: 100,
  }]);
});

Deno.test("a table that is written out has the columns of the model that builds it", async () => {
  await using project = await testProject({
    "models/a.sql": "select 1 as id",
    "models/b.sql": "select id from analytics.a where id in (select late from analytics.c)",
    "models/c.sql": "select id as late from {{ ref('b') }}",
    "models/d.sql": "select\n  idd\nfrom analytics.b",
  }, NO_DATABASE);
  const { findings, gaps } = (await project.run("check -s d b")).result as CheckReport;
  assert.deepEqual(findings.map(({ place }) => [place.path, place.line]), [["models/d.sql", 2]]);
  assert.deepEqual(gaps.map(({ reasons }) => reasons[0]), [
    "it reads analytics.c without ref or source",
  ]);
});
