import assert from "node:assert/strict";
import { relationsIn, rowsOf, step } from "../macros/project.ts";
import { model, pythonProject } from "./python.ts";

const BASE = "select range as id from range(1, 4)";

Deno.test("a Python model's result is stored, whichever kind it is", async () => {
  const results = {
    relation: "rows",
    pandas: "rows.df()",
    polars: "rows.pl()",
    lazy: "rows.pl(lazy=True)",
    arrow: "rows.to_arrow_table()",
    stream: "rows.to_arrow_reader(1)",
    local: "(lambda frame: session.sql('from frame'))(rows.df())",
  };
  const files = Object.entries(results).flatMap(([name, result]) =>
    ["table", "incremental"].map((kind) => [
      `models/${name}_${kind}.py`,
      model(`dbt.config(materialized="${kind}")`, `rows = dbt.ref("base")`, `return ${result}`),
    ])
  );
  await using p = await pythonProject({ "models/base.sql": BASE, ...Object.fromEntries(files) });
  const { output } = await step(p, "run");
  assert.equal(
    output.match(/Using DuckDB \S+ in .*, because this run has Python models/g)?.length,
    1,
  );
  await step(p, "run");
  for (const name of Object.keys(results)) {
    assert.deepEqual(await rowsOf(p, `${name}_table`), ["1", "2", "3"], name);
    assert.deepEqual(await rowsOf(p, `${name}_incremental`), ["1", "1", "2", "2", "3", "3"], name);
  }
  assert.equal((await relationsIn(p)).length, files.length + 1);
});

Deno.test("a model has dbt, a real session, the user's modules and variables", async () => {
  await using p = await pythonProject({
    ".env": "FROM_FILE=file\n",
    "lib/words.py": "GREETING = 'hello'\n",
    "rows.csv": "n\n7\n",
    "models/base.sql": BASE,
    "models/s.yml": `
      sources: [{name: files, tables: [{name: rows, config: {external_location: rows.csv}}]}]
      models: [{name: facts, config: {size: 5, meta: {owner: ann}}}]`.replaceAll("\n      ", "\n"),
    "models/facts.py": "import os, subprocess\nfrom words import GREETING\n\n" + model(
      `dbt.config(pre_hook="create temp table hooked as select 9")`,
      `print("said", os.environ["DBT_ENV_SECRET_KEY"], end="")`,
      `subprocess.run(["echo", "from a child"])`,
      `(n,), = dbt.source("files", "rows").fetchall()`,
      `(hooked,), = session.execute("from hooked").fetchall()`,
      `facts = [GREETING, n, hooked, dbt.config.get("size"), dbt.config.get("absent", "no"),`,
      `    dbt.config.meta_get("owner"), dbt.this.identifier, dbt.is_incremental, os.environ["FROM_FILE"]]`,
      `return session.sql("select ? as facts", params=[" ".join(map(str, facts))]).df()`,
    ),
    "models/growing.py": model(
      `dbt.config(materialized="incremental", unique_key="id", on_schema_change="append_new_columns")`,
      `if not dbt.is_incremental:`,
      `    return dbt.ref("base")`,
      `last, = session.execute(f"select max(id) from {dbt.this}").fetchone()`,
      `return session.sql(f"select unnest([{last}, {last + 1}]) as id, 'new' as age")`,
    ),
    "models/filed.py": model(`dbt.config(materialized="external")`, `return dbt.ref("base").df()`),
    "models/own_transaction.py": model(
      `session.begin()`,
      `session.execute("create or replace table side as select 4 as id")`,
      `session.commit()`,
      `return session.cursor().sql("from side").df()`,
    ),
  }, {
    target: { module_paths: ["lib"] },
    env: { DBT_ENV_SECRET_KEY: "hunter22", SLUICE_DBT_VERSION: "1.12" },
  });
  const { output } = await step(p, "run");
  assert.match(output, /^said \*+$/m);
  assert.match(output, /^from a child$/m);
  assert.match(p.read("logs/dbt.log"), /said \*+/);
  assert.deepEqual(await rowsOf(p, "facts"), ["hello 7 9 5 no ann facts False file"]);
  assert.deepEqual(await rowsOf(p, "own_transaction"), ["4"]);
  assert.ok(p.exists("filed.parquet"));

  await step(p, "run -s growing");
  const grown = ["1|-", "2|-", "3|new", "4|new"];
  assert.deepEqual(await rowsOf(p, "growing"), grown);
  await step(p, "run -s growing --empty");
  assert.deepEqual(await rowsOf(p, "growing"), grown);
  await step(p, "run -s growing --full-refresh");
  assert.deepEqual(await rowsOf(p, "growing"), ["1", "2", "3"]);
});

Deno.test("an exception fails its node at the model's own line, and the old table stays", async () => {
  const faults: Record<string, [string, RegExp]> = {
    raising: ["{}['key']", /models\/raising\.py:5:5\)[^]*KeyError: 'key'[^]*5 \| +\{\}\['key'\]/],
    deep: ["import tools; tools.divide()", /ZeroDivisionError[^]*In divide \(.*tools\.py:2\)/],
    typo: ["x = = 1", /typo\.py:5:5\)[^]*SyntaxError/],
    lacking: ["import not_installed", /-m pip install not_installed/],
    leaving: ["raise SystemExit(0)", /leaving\.py:5:5\)[^]*SystemExit/],
    querying: ["session.execute('from nowhere')", /querying\.py:5:5\)[^]*nowhere/],
    late: ["return session.sql(\"select error('too late')\")", /too late/],
    nothing: ["return None", /must return a DuckDB relation/],
  };
  const text = (line: string) => "\n\n" + model("pass", line, "return session.sql('select 1')");
  await using p = await pythonProject({
    "lib/tools.py": "def divide():\n    return 1 / 0\n",
    "models/after.sql": "from {{ ref('raising') }}",
    "models/sound.py": text("pass"),
    ...Object.fromEntries(Object.keys(faults).map((name) => [`models/${name}.py`, text("pass")])),
  }, { target: { module_paths: ["lib"] } });
  await step(p, "run");
  for (const [name, [line]] of Object.entries(faults)) p.write(`models/${name}.py`, text(line));
  const { results } = await step(p, "run", 1, [...Object.keys(faults), "after"]);
  for (const [name, [, expected]] of Object.entries(faults)) {
    assert.match(String(results[name].message), expected);
    assert.deepEqual(await rowsOf(p, name), ["1"]);
  }
});

Deno.test("a failing post-hook, or a crash of Python, keeps the old table", async () => {
  const text = (line: string, n: number) => model(line, `return session.sql("select ${n}")`);
  await using p = await pythonProject({ "models/m.py": text("pass", 1) });
  await step(p, "run");
  p.write("models/m.py", text(`dbt.config(post_hook="from nowhere")`, 2));
  await step(p, "run", 1, ["m"]);
  p.write("models/m.py", text("import os; os._exit(0)", 3));
  assert.match(
    (await step(p, "run", 1, ["m"])).output,
    /holds the database, ended with exit code 0/,
  );
  assert.deepEqual(await rowsOf(p, "m"), ["1"]);
});

Deno.test("a model is built where tables cannot be renamed, and by the project's own macros", async () => {
  await using p = await pythonProject({
    "macros/mine.sql": `{% materialization mine, default, supported_languages=['python'] %}
      {% do run_query('drop table if exists ' ~ this) %}
      {% do store_result('main', submit_python_job(model, create_table_as(false, this, compiled_code, 'python'))) %}
      {{ return({'relations': [this.incorporate(type='table')]}) }}
    {% endmaterialization %}`,
    "models/custom.py": model(`dbt.config(materialized="mine")`, `return session.sql("select 1")`),
    "models/plain.py": model(`return session.sql("select 2").df()`),
  }, { target: { capabilities: { supports_rename: false } } });
  await step(p, "run");
  await step(p, "run");
  assert.deepEqual([await rowsOf(p, "custom"), await rowsOf(p, "plain")], [["1"], ["2"]]);
});
