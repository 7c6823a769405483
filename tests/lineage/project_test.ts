import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const SHOP = {
  "seeds/raw_payments.csv": "id,cents,method,note\n1,100,card,a\n",
  "models/payments.sql":
    "{{ config(materialized='ephemeral') }} select id, cents / 100 as amount, method, note from {{ ref('raw_payments') }}",
  "models/orders.sql": "with p as (select * from {{ ref('payments') }}) select id, amount from p",
  "models/totals.sql":
    "select o.amount + p.amount as total, o.id from {{ ref('orders') }} o, {{ ref('payments') }} p",
  "models/ids.sql": "select id from {{ ref('orders') }}",
  "models/large.sql": "select id from {{ ref('orders') }} where amount > 10",
  "models/large_count.sql": "select count(*) as n from {{ ref('large') }}",
  "models/sorted.sql": "select id from {{ ref('orders') }} order by amount",
  "models/after_sorted.sql": "select * from {{ ref('sorted') }}",
};

const SOURCES = "sources: [{name: shop, schema: main, tables: [{name: one}, {name: two}]}]";

Deno.test("lineage prints a column's way from its seed, without a database", async () => {
  await using project = await testProject(SHOP, { target: { path: "missing/folder/db.duckdb" } });
  const { stdout, exitCode } = await project.exec("lineage totals.total --sandbox");
  assert.equal(exitCode, 0);
  assert.equal(
    stdout,
    `totals.total (derived)
├─ orders.amount (copy)
│  └─ payments.amount (derived)
│     └─ raw_payments.cents (seed)
└─ payments.amount (derived, see above)
`,
  );
});

Deno.test("lineage prints what a column feeds as JSON and as Mermaid", async () => {
  await using project = await testProject(SHOP);
  const { output } = await project.run("lineage orders.AMOUNT --downstream --output json -q");
  assert.deepEqual(JSON.parse(output), {
    node: "model.test.orders",
    name: "orders",
    column: "amount",
    kind: "copy",
    children: [
      { node: "model.test.large", name: "large", column: null, kind: "filter", children: [] },
      { node: "model.test.totals", name: "totals", column: "total", kind: "derived", children: [] },
    ],
  });
  project.write("models/odd.sql", `select id as "a""<b>" from {{ ref('ids') }}`);
  const chart = await project.run("lineage ids.id --downstream --output mermaid -q");
  assert.equal(
    chart.output,
    `flowchart LR
  c0["ids.id"]
  c1["odd.a#34;#60;b#62;"]
  c0 -->|rename| c1
`,
  );
});

Deno.test("lineage says what is wrong with the name that it is given", async () => {
  await using project = await testProject(SHOP);
  const mistakes = {
    "orders": /does not name a column/,
    "order.amount": /named "order"[^]*Did you mean "orders"/,
    "orders.amont": /Cannot find the column "amont"[^]*Did you mean "amount"/,
  };
  for (const [name, message] of Object.entries(mistakes)) {
    const { exitCode, output } = await project.run(`lineage ${name}`);
    assert.equal(exitCode, 2);
    assert.match(output, message);
  }
});

Deno.test("lineage asks the database for what the files do not say", async () => {
  await using project = await testProject({
    "models/sources.yml": SOURCES,
    "models/both.sql":
      "select * from {{ source('shop', 'one') }} union all select * from {{ source('shop', 'two') }}",
    "models/asked.sql":
      `select {{ adapter.get_columns_in_relation(source('shop', 'one'))[0].name if execute }}
      as first from {{ ref('both') }}`,
  });
  await project.query("create table main.one (a int, b int); create table main.two (b int, a int)");
  const { output } = await project.run("lineage asked.first -q");
  assert.equal(
    output,
    `asked.first (rename)
└─ both.a (rename)
   ├─ shop.one.a (source)
   └─ shop.two.b (source)
`,
  );
});

Deno.test("what cannot be traced is shown as unknown, with the reason", async () => {
  await using project = await testProject({
    "models/snake.py": "def model(dbt, session):\n    return None\n",
    "models/asked.sql": "{% do run_query('select 1') %} select 1 as b",
    "models/last.sql": "select s.a + q.b as c from {{ ref('snake') }} s, {{ ref('asked') }} q",
  }, { target: { path: "missing/folder/db.duckdb" } });
  const { output, exitCode } = await project.run("lineage last.c");
  assert.equal(exitCode, 0);
  assert.match(output, /├─ snake.a \(unknown: it is written in Python\)/);
  assert.match(output, /└─ asked.b \(unknown: its template queries the database\)/);
});

Deno.test("incremental models, snapshots, versions and files are traced without a database", async () => {
  await using project = await testProject({
    "models/p.yml": `
sources: [{name: lake, tables: [{name: events, config: {meta: {external_location: "read_csv('e.csv')"}}}]}]
models: [{name: events, latest_version: 1, versions: [{v: 1}]}]`,
    "models/events_v1.sql":
      `{{ config(materialized='incremental') }} select * from {{ source('lake', 'events') }}
      {% if is_incremental() %} where at > (select max(at) from {{ this }}) {% endif %}`,
    "snapshots/history.sql": `{% snapshot history %}
      {{ config(unique_key='id', strategy='timestamp', updated_at='seen') }} select * from {{ ref('events') }}
      {% endsnapshot %}`,
  }, { target: { path: "missing/folder/db.duckdb" } });
  assert.equal(
    (await project.run("lineage history.dbt_valid_from -q")).output,
    `history.dbt_valid_from (derived)
├─ events.v1.id (copy)
│  └─ lake.events.id (source)
└─ events.v1.seen (copy)
   └─ lake.events.seen (source)
`,
  );
  const { output } = await project.run("lineage events.other");
  assert.match(output, /"other" is taken to be one[^]*└─ lake.events.other \(source\)/);
});

Deno.test("the column selector picks what a change to the column touches", async () => {
  await using project = await testProject({
    ...SHOP,
    "selectors.yml":
      "selectors: [{name: notes, definition: {method: column, value: raw_payments.note, children: true}}]",
  });
  const names = async (selection: string): Promise<string> =>
    (await project.run(`ls ${selection} --output name -q`)).output.trim().split("\n").join(" ");
  assert.equal(await names("-s column:orders.amount+"), "large large_count orders sorted totals");
  assert.equal(
    await names("-s column:orders.amount+1 --exclude column:totals.id"),
    "large orders sorted",
  );
  assert.equal(await names("-s +column:totals.id"), "orders payments totals raw_payments");
  assert.equal(await names("--selector notes"), "payments raw_payments");
  assert.match(
    (await project.run("ls -s column:orders.nothing+")).output,
    /matches no enabled node/,
  );
  const { statuses } = await project.run("build -s @column:sorted.id");
  assert.deepEqual(Object.keys(statuses).sort(), [
    "after_sorted",
    "orders",
    "raw_payments",
    "sorted",
  ]);
});

Deno.test("the column selector keeps what it cannot rule out", async () => {
  await using project = await testProject({
    "models/p.yml": `${SOURCES}
exposures: [{name: board, type: dashboard, owner: {name: Ann}, depends_on: ["ref('all')"]}]`,
    "models/all.sql": "select * from {{ source('shop', 'one') }}",
    "models/other.sql": "select id from {{ ref('all') }}",
    "models/snake.py": "def model(dbt, session):\n    return dbt.ref('all')\n",
    "models/either.sql": "select price from {{ ref('all') }}, {{ source('shop', 'two') }}",
    "models/unnamed.sql": "select max(a.price) from {{ ref('all') }} a",
  });
  const { output } = await project.run("ls -s column:shop.one.price+ --output name -q");
  assert.deepEqual(output.trim().split("\n").sort(), [
    "all",
    "board",
    "either",
    "shop.one",
    "snake",
    "unnamed",
  ]);
});

const DOCUMENTED = {
  "seeds/raw.csv": "id,Full Name,cents\n1,Ann,100\n",
  "seeds/p.yml": `seeds: [{name: raw, columns: [
    {name: id, description: The key}, {name: Full Name, description: A name}, {name: cents, description: Money}]}]`,
  "models/middle.sql":
    `{{ config(materialized='ephemeral') }} {% do log('rendering middle', info=execute) %}
    select id as person_id, "Full Name", cents, cents / 100 as amount from {{ ref('raw') }}`,
  "models/people.sql":
    "{{ config(persist_docs={'columns': true}) }} select * from {{ ref('middle') }}",
  "models/mixed.sql":
    "select person_id as n, cents from {{ ref('people') }} union all select cents, cents from {{ ref('people') }}",
  "models/p.yml":
    "models: [{name: people, columns: [{name: cents, description: My own}, {name: person_id, config: {tags: [key]}}]}]",
};

function descriptions(columns: Record<string, { description: string }>): Record<string, string> {
  return Object.fromEntries(Object.entries(columns).map(([name, it]) => [name, it.description]));
}

Deno.test("copied and renamed columns inherit descriptions, in the manifest and the database", async () => {
  await using project = await testProject(DOCUMENTED, {
    project: "flags: {inherit_column_docs: true}",
  });
  assert.doesNotMatch((await project.run("parse")).output, /rendering middle/);
  const { success, output } = await project.run("build --warn-error");
  assert.ok(success, output);

  const { nodes } = project.manifest();
  const expected = { cents: "My own", person_id: "The key", "Full Name": "A name" };
  assert.deepEqual(descriptions(nodes["model.test.people"].columns), expected);
  assert.deepEqual(nodes["model.test.people"].columns.person_id.tags, ["key"]);
  assert.deepEqual(descriptions(nodes["model.test.mixed"].columns), { cents: "My own" });
  const rows = await project.query(
    "select column_name, comment from duckdb_columns() where table_name = 'people' and comment is not null",
  );
  assert.deepEqual(Object.fromEntries(rows.map(Object.values)), expected);
});

Deno.test("nothing is inherited without the flag", async () => {
  await using project = await testProject(DOCUMENTED);
  await project.run("parse");
  assert.deepEqual(descriptions(project.manifest().nodes["model.test.people"].columns), {
    cents: "My own",
    person_id: "",
  });
});

Deno.test("inheriting adds no column to a contract", async () => {
  await using project = await testProject({
    ...DOCUMENTED,
    "models/p.yml":
      `models: [{name: people, config: {contract: {enforced: true}}, columns: [{name: person_id, data_type: int}]}]`,
  }, { project: "flags: {inherit_column_docs: true}" });
  await project.run("parse");
  const { nodes } = project.manifest();
  assert.deepEqual(descriptions(nodes["model.test.people"].columns), { person_id: "The key" });
  assert.deepEqual(descriptions(nodes["model.test.mixed"].columns), { cents: "Money" });
});
