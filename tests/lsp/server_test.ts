import assert from "node:assert/strict";
import { globSync } from "node:fs";
import type { CompletionItem } from "vscode-languageserver";
import { CancellationTokenSource } from "vscode-jsonrpc/node";
import { testProject } from "../support/mod.ts";
import { Editor } from "./editor.ts";

const SHOP = {
  "models/orders.sql":
    "{{ print('noise') }}{{ log('more', info=true) }}\nselect {{ dollars('cents') }} as amount from {{ source('shop', 'payments') }}",
  "models/big.sql": "{# {{ ref('orders') }} #}\nselect '🙂', * from {{ ref('orders') }}",
  "models/people_v1.sql": "select 1 as id",
  "models/people_v2.sql": "select {{ tools.twice(1) }} as id from {{ ref('people', v=1) }}",
  "models/shop.yml": `sources:
  - name: shop
    schema: main
    tables:
      - name: payments
models:
  - name: orders
    description: '{{ doc("about_orders") }}'
    columns:
      - name: amount
        description: In dollars
        data_tests:
          - positive
          - relationships: {arguments: {to: ref('big'), field: amount}}
  - {name: people, versions: [{v: 1}, {v: 2}]}
`,
  "models/docs.md": "# Notes\n{% docs about_orders %}One row for each **order**.{% enddocs %}",
  "macros/money.sql": `-- Money
{% macro dollars(column: str, digits: int = 2) -> str %}round({{ column }} / 100, {{ digits }}){% endmacro %}
{% test positive(model, column_name) %}select 1 from {{ model }} where {{ dollars(column_name) }} < 0{% endtest %}`,
  "packages.yml": "packages: [{local: local/tools}]",
  "local/tools/dbt_project.yml": "name: tools",
  "local/tools/macros/twice.sql": "{% macro twice(n) %}{{ n }} * 2{% endmacro %}",
};

async function shop(options?: Parameters<typeof testProject>[1]): ReturnType<typeof testProject> {
  const project = await testProject(SHOP, options);
  await project.run("deps");
  return project;
}

const labels = (items: CompletionItem[]): string[] => items.map(({ label }) => label).sort();

Deno.test("the language server", async (t) => {
  await using project = await shop();
  const before = globSync("**", { cwd: project.root }).sort();
  const log = project.read("logs/dbt.log");
  await using editor = await Editor.start(project.root);
  const { connection } = editor;

  await t.step("finds nothing wrong with a sound project", async () => {
    assert.deepEqual(await editor.problems(), []);
  });

  await t.step("goes to the definition of whatever is named", async () => {
    const cases = [
      ["models/big.sql", "from {{ ref('ord|ers')", "models/orders.sql:0:0"],
      ["models/big.sql", "{# {{ ref('ord|ers')", null],
      ["models/orders.sql", "'pay|ments'", "models/shop.yml:4:14"],
      ["models/orders.sql", "dol|lars", "macros/money.sql:1:9"],
      ["models/orders.sql", "sel|ect", null],
      ["models/people_v2.sql", "ref('pe|ople'", "models/people_v1.sql:0:0"],
      ["models/people_v2.sql", "tools.tw|ice", "local/tools/macros/twice.sql:0:9"],
      ["models/shop.yml", "about_|orders", "models/docs.md:1:8"],
      ["models/shop.yml", "name: ord|ers", "models/orders.sql:0:0"],
      ["models/shop.yml", "posi|tive", "macros/money.sql:2:8"],
      ["models/shop.yml", "ref('b|ig')", "models/big.sql:0:0"],
    ] as const;
    for (const [path, at, place] of cases) {
      assert.equal(await editor.definition(path, at), place, at);
    }
  });

  await t.step("lists references, from a use, a definition or a model's file", async () => {
    const ofOrders = ["models/big.sql:1:23", "models/shop.yml:6:10"];
    assert.deepEqual(await editor.references("models/big.sql", "from {{ r|ef"), ofOrders);
    assert.deepEqual(await editor.references("models/orders.sql", "sel|ect"), ofOrders);
    assert.deepEqual(await editor.references("macros/money.sql", "macro dol|lars", true), [
      "macros/money.sql:1:9",
      "macros/money.sql:2:74",
      "models/orders.sql:1:10",
    ]);
    assert.deepEqual(await editor.references("models/shop.yml", "pay|ments"), [
      "models/orders.sql:1:48",
    ]);
    assert.deepEqual(await editor.references("models/docs.md", "about|_orders"), [
      "models/shop.yml:7:21",
    ]);
    assert.deepEqual(await editor.references("local/tools/macros/twice.sql", "tw|ice"), [
      "models/people_v2.sql:0:10",
    ]);
  });

  await t.step("describes what is hovered over", async () => {
    const model = await editor.hover("models/big.sql", "from {{ ref('ord|ers')");
    assert.match(
      model!,
      /^model `orders` \(view\): `.*"orders"`\n\nOne row for each \*\*order\*\*.\n\n- `amount`: In dollars$/,
    );
    assert.equal(
      await editor.hover("models/orders.sql", "dol|lars"),
      "`dollars(column: str, digits: int = …) -> str`, macro of `test`",
    );
    assert.match((await editor.hover("models/orders.sql", "sou|rce"))!, /source `shop.payments`/);
    assert.match((await editor.hover("models/shop.yml", "about_|orders"))!, /One row for each/);
    assert.match(
      (await editor.hover("models/shop.yml", "relation|ships"))!,
      /test_relationships\(model/,
    );
  });

  await t.step("completes names in text that does not parse yet", async () => {
    const complete = (text: string) => editor.complete("models/new.sql", text);
    assert.deepEqual(labels(await complete("from {{ ref('|")), ["big", "new", "orders", "people"]);
    assert.deepEqual(labels(await complete(`from {{ source("|") }}`)), ["shop"]);
    assert.deepEqual(labels(await complete("from {{ source('shop', 'p|")), ["payments"]);
    assert.deepEqual(labels(await complete("{% set x = tools.| %}")), ["twice"]);
    assert.deepEqual(await complete("{{ x }} select ref(|"), []);
    assert.deepEqual(await complete("{{ config(alias='d|"), []);
    const macros = await complete("select {{ do|");
    for (const name of ["dollars", "tools", "is_incremental"]) {
      assert.ok(labels(macros).includes(name));
    }
    assert.ok(!labels(macros).includes("default__dateadd"));
    const item = (await complete("{{ ref(or|) }}")).find(({ label }) => label === "orders")!;
    assert.deepEqual(item.textEdit, {
      newText: "'orders'",
      range: { start: { line: 0, character: 7 }, end: { line: 0, character: 9 } },
    });
    assert.match(
      JSON.stringify(await connection.sendRequest("completionItem/resolve", item)),
      /In dollars/,
    );
    assert.ok(
      labels(await editor.complete("models/new.yml", `x: '{{ doc("|`)).includes("about_orders"),
    );
    await editor.close("models/new.sql");
    await editor.close("models/new.yml");
    assert.deepEqual(await editor.problems(), []);
  });

  await t.step("publishes an unsaved mistake at its place, and takes it back", async () => {
    await editor.type("models/big.sql", "select '🙂' from {{ ref('order') }}");
    const [{ range, message }] = await editor.untilPublished("models/big.sql", 1);
    assert.deepEqual(range, { start: { line: 0, character: 20 }, end: { line: 0, character: 32 } });
    assert.match(String(message), /Cannot find model "order"\nDid you mean "orders"/);
    await editor.close("models/big.sql");
    await editor.untilPublished("models/big.sql", 0);
  });

  await t.step("reports syntax, refs, schemas and macro types at once", async () => {
    const drafts = {
      "models/a.sql": "select\n{% if %}",
      "models/b.sql": "{{ ref('nothing') }}",
      "models/c.sql": "{{ ref('nothing') }} {{ ref('a') }}",
      "models/d.sql": "select {{ dollars('1', '2') }}",
      "models/e.yml": "models:\n  - name: d\n    descripton: x",
    };
    for (const [path, text] of Object.entries(drafts)) await editor.type(path, text);
    const expected = [
      /^models\/a.sql:1:\d+ error/,
      /^models\/b.sql:0:3 error Cannot find model "nothing"/,
      /^models\/c.sql:0:3 error Cannot find model "nothing"/,
      /^models\/d.sql:0:23 warning .*digits/,
      /^models\/e.yml:2:4 warning .*descripton/,
    ];
    const problems = await editor.problems();
    assert.equal(problems.length, expected.length, problems.join("\n"));
    expected.forEach((pattern, at) => assert.match(problems[at], pattern));
    assert.equal(await editor.definition("models/c.sql", "ref('|a')"), "models/a.sql:0:0");
    for (const path of Object.keys(drafts)) await editor.close(path);
    assert.deepEqual(await editor.problems(), []);
  });

  await t.step("blames a broken property file alone, and reports a cycle", async () => {
    await editor.type("models/shop.yml", "sources: [");
    assert.match(
      (await editor.problems()).join("\n"),
      /^models\/shop.yml:\d+:\d+ error [^\n]*(\n(?!models).*)?$/,
    );
    await editor.close("models/shop.yml");
    await editor.type("models/orders.sql", "{{ ref('big') }}");
    assert.match((await editor.problems()).join(), /Found a cycle/);
    await editor.close("models/orders.sql");
  });

  await t.step("follows unsaved settings and local packages", async () => {
    await editor.type("dbt_project.yml", `${project.read("dbt_project.yml")}\nvars: {n: 7}`);
    await editor.type(
      "local/tools/macros/twice.sql",
      "{% macro twice(n) %}{{ n }} + {{ n }}{% endmacro %}",
    );
    const sql = "{{ tools.twice(var('n')) }}";
    assert.deepEqual(await connection.sendRequest("sluice/compileSql", { sql }), {
      compiled: "7 + 7",
    });
    await editor.close("dbt_project.yml");
    await editor.close("local/tools/macros/twice.sql");
  });

  await t.step("applies file diffs, and refuses those that are none", async () => {
    const apply = (diff: object) =>
      connection.sendRequest<{ success: boolean; diagnostics: object }>(
        "sluice/applyFileDiff",
        diff,
      );
    const added = { "models/one.sql": "{{ config(materialized='ephemeral') }}select 1 as n" };
    assert.deepEqual(await apply({ added }), { success: true, diagnostics: {} });
    const sql =
      "{% macro plus(n) %}n + {{ n }}{% endmacro %}select {{ plus(2) }} as m from {{ ref('one') }}";
    const { compiled } = await connection.sendRequest<{ compiled: string }>("sluice/compileSql", {
      sql,
    });
    assert.match(compiled, /select 1 as n\s*\) select n \+ 2 as m from __dbt__cte__one$/);
    const { success, diagnostics } = await apply({
      deleted: ["models/people_v1.sql", "models/orders.sql"],
    });
    assert.equal(success, false);
    assert.ok(editor.uriOf("models/big.sql") in diagnostics);
    await assert.rejects(apply({ added: { "../x.sql": "" } }), {
      code: -32602,
      message: /outside the project/,
    });
    await assert.rejects(apply({ add: {} }), { code: -32602 });
    await assert.rejects(connection.sendRequest("sluice/compileSql"), { code: -32602 });
    await assert.rejects(connection.sendRequest("sluice/compileSql", { sql: "{{ ref('no') }}" }), {
      code: -32803,
    });
  });

  await t.step("prints only the protocol, writes nothing, and ends when told to", async () => {
    await connection.sendRequest("shutdown");
    await connection.sendNotification("exit");
    assert.equal((await editor.server.status).code, 0);
    assert.deepEqual(editor.garbage, []);
    assert.match(await editor.stderr, /noise/);
    assert.deepEqual(globSync("**", { cwd: project.root }).sort(), before);
    assert.equal(project.read("logs/dbt.log"), log);
  });
});

Deno.test("ad-hoc SQL runs in the sandbox, can be cancelled, and gives no secret away", async () => {
  await using project = await testProject({}, { adapter: "postgres" });
  const args = ["--sandbox", "--allow-net=127.0.0.1", "--stdio"];
  await using editor = await Editor.start(project.root, {
    args,
    env: { DBT_ENV_SECRET_KEY: "hunter22" },
  });
  const run = (params: object, source = new CancellationTokenSource()) =>
    editor.connection.sendRequest("sluice/runSql", params, source.token);
  const sql =
    "{% macro k() %}'hunter' || 22{% endmacro %}select n, {{ k() }} as k from generate_series(1, 9) n";
  assert.deepEqual(await run({ sql, limit: 2 }), {
    compiled: "select n, 'hunter' || 22 as k from generate_series(1, 9) n",
    columns: ["n", "k"],
    rows: [[1, "*****"], [2, "*****"]],
    truncated: true,
  });
  await assert.rejects(run({ sql: "select nothing" }), {
    code: -32803,
    message: /"nothing" does not exist/,
  });
  await assert.rejects(run({ sql: "select 1", limit: "1; drop table t" }), { code: -32602 });
  const source = new CancellationTokenSource();
  const sleeping = run({ sql: "select pg_sleep(600)" }, source);
  source.cancel();
  await assert.rejects(sleeping, { code: -32800 });
  assert.ok(!project.exists("target") && !project.exists("logs"));
});

Deno.test("the server outlives a project that has never parsed, in the folder that the editor names", async () => {
  await using project = await testProject({
    "models/a.sql": "{{ config(alias='b') }} {{ oops(",
    "models/b.sql": "select * from {{ ref('a') }}",
  }, { project: "flags: {warn_error: banana}" });
  using cleanup = new DisposableStack();
  const elsewhere = cleanup.adopt(Deno.makeTempDirSync(), (folder) => Deno.removeSync(folder));
  await using editor = await Editor.start(project.root, { cwd: elsewhere, watches: false });
  const compile = (sql: string) => editor.connection.sendRequest("sluice/compileSql", { sql });
  assert.match((await editor.untilPublished("dbt_project.yml", 1))[0].message as string, /banana/);
  assert.equal(await editor.hover("models/b.sql", "r|ef"), undefined);
  await assert.rejects(compile("select 1"), { code: -32803 });

  project.write("dbt_project.yml", "name: test\nprofile: test");
  await editor.type("models/b.sql", project.read("models/b.sql"));
  await editor.untilPublished("models/a.sql", 1);
  assert.equal(await editor.definition("models/b.sql", "r|ef"), "models/a.sql:0:0");
  assert.deepEqual(await compile("{{ 1 + 1 }}"), { compiled: "2" });
  await assert.rejects(compile("{{ ref('a') }}"), { message: /models\/a.sql/ });

  project.write("models/a.sql", "select 1");
  const changes = [{ uri: editor.uriOf("models/a.sql"), type: 2 }];
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
  await editor.untilPublished("models/a.sql", 0);
  editor.vanish();
  assert.equal((await editor.server.status).code, 1);
});
