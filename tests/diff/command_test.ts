import assert from "node:assert/strict";
import { marked } from "marked";
import { step, testOnBoth } from "../macros/project.ts";
import { testProject } from "../support/mod.ts";

const HOSTILE = "a|b `c` <img src=x> [l](http://e) @all \\\n# h\x1b[31m";

const FILES = {
  "models/orders.sql": `{{ config(materialized='table') }}
    {% if target.name == 'prod' %}
      select id, cast(amount as numeric(9, 2)) as amount, note as "the note", id as code, 1 as old,
        cast('{}' as json) as extra, array[id] as list
      from (values (1, 10, 'a'), (2, 20, 'b'), (3, 30, 'c')) t (id, amount, note)
    {% else %}
      select id, cast(amount as numeric(9, 2)) as amount, note as "the note",
        cast(id as text) as code, 1 as fresh, cast('{}' as json) as extra, array[id] as list
      from (values (1, 10, 'a'), (2, 25, '${HOSTILE}'), (4, 40, null)) t (id, amount, note)
    {% endif %}`,
  "models/steady.sql": "select 1 as id union all select 1",
  "models/tests.yml": `models: [{name: orders, columns: [{name: code, data_tests: [unique]},
    {name: id, data_tests: [unique, not_null]}]}]`,
};

testOnBoth("diff reports columns, rows and examples", async (adapter) => {
  await using p = await testProject(FILES, { adapter });
  await step(p, "run --target prod --target-path state");
  p.write("models/later.sql", "select 1 as id");
  await step(p, "run");
  const diff = (flags) => p.run(`diff --state state ${flags}`);
  const json = async (flags) =>
    JSON.parse((await diff(`-s orders --output json -q ${flags}`)).output)[0];

  const { key, columns, rows, changes, examples } = await json("");
  assert.deepEqual(key, ["id"]);
  assert.deepEqual(Object.values(columns).map((it) => it.map(({ name }) => name)), [["fresh"], [
    "old",
  ], ["code"]]);
  assert.deepEqual(rows, {
    before: 3,
    after: 3,
    added: 1,
    removed: 1,
    changed: 1,
    paired: 2,
    unkeyed: 0,
  });
  assert.deepEqual(changes, [{ column: "amount", rows: 1, share: 0.5 }, {
    column: "the note",
    rows: 1,
    share: 0.5,
  }]);
  assert.deepEqual(examples.at(-1), {
    change: "changed",
    before: { id: "2", amount: "20", "the note": "b" },
    after: { id: "2", amount: "25", "the note": HOSTILE },
  });

  const narrowed = await json(
    `--where "id < 3 -- early" --ignore-columns "AMOUNT,old" --key code --examples 0`,
  );
  assert.deepEqual([narrowed.key, narrowed.columns.removed, narrowed.examples], [["code"], [], []]);
  assert.deepEqual([narrowed.rows.added, narrowed.changes.length], [0, 1]);

  const table = await diff("--ignore-columns amont");
  assert.match(table.output, /ignored column "amont". Did you mean "amount"/);
  assert.equal(table.exitCode, 0);
  assert.match(table.output, /amount +\| differs in 1 of 2 \(50%\)/);
  assert.match(table.output, /Relations: 1 different, 1 new, 1 same/);
  assert.ok(!table.output.includes("\x1b[31m"));

  const html = marked.parse((await diff("-s orders --output markdown -q")).output);
  assert.deepEqual(
    new Set(html.match(/(?<=<)\w+/g)),
    new Set(["h3", "p", "code", "table", "thead", "tbody", "tr", "th", "td"]),
  );
  assert.equal(html.match(/<td>/g).length, 5 * 2 + 3 * 3);

  assert.equal((await diff("-s orders --exit-code")).exitCode, 1);
  assert.equal((await diff("-s steady --exit-code")).exitCode, 0);
});

Deno.test("diff refuses what it cannot compare, and never calls that no difference", async () => {
  await using p = await testProject(FILES);
  await step(p, "run --target prod --target-path state");
  await step(p, "run -s orders");
  const refusals = {
    "": /needs the manifest of another environment/,
    "--state state": /orders: 3 rows before[^]*model steady[^]*Build it first/,
    "--state state --target prod": /both name/,
    "--state state -s orders --key amont": /Did you mean "amount"/,
    "--state state -s orders --where nope": /Database Error in model orders/,
    "--state state --tolerance little": /--tolerance/,
  };
  for (const [flags, message] of Object.entries(refusals)) {
    const { exitCode, output } = await p.run(`diff ${flags}`);
    assert.equal(exitCode, 2, output);
    assert.match(output, message);
  }
});
