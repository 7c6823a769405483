import assert from "node:assert/strict";
import postgres from "postgres";
import { lines, model, rowsOf, step } from "../macros/project.ts";
import { type TestProject, testProject, type TestRun } from "../support/mod.ts";

const POSTGRES = { adapter: "postgres" } as const;
const TABLE = "materialized='table'";

function droppedIn({ output }: TestRun): string[] {
  return [...output.matchAll(/drops the (?:materialized )?view (\S+):/g)].map(([, name]) => name)
    .sort();
}

function leftovers(project: TestProject): Promise<string[]> {
  return lines(project, "select relname from pg_class where relname ~ '__dbt_|^sluice_'");
}

/** Roles belong to the whole server, so each test has its own. */
async function newRole(project: TestProject, options = ""): Promise<string> {
  const name = `role_${crypto.randomUUID().slice(0, 8)}`;
  await project.query(`create role ${name} ${options}`);
  return name;
}

Deno.test("every kind of rebuild keeps the views that read it", async () => {
  const names = ["a_table", "a_view", "stored", "increments", "changing", "a_seed"];
  const query = "select {{ v }} as n";
  await using project = await testProject({
    "models/a_table.sql": model(TABLE, query),
    "models/a_view.sql": model("materialized='view'", query),
    "models/stored.sql": model(
      "materialized='materialized_view', indexes=[{'columns': ['n']}]",
      query,
    ),
    "models/increments.sql": model("materialized='incremental'", query),
    "models/changing.sql": model(
      "materialized=['table', 'view', 'materialized_view', 'table'][v - 1]",
      query,
    ),
    "seeds/a_seed.csv": "n\n1\n",
  }, POSTGRES);
  await step(project, "build");
  const all = names.map((name) => `select n from analytics.${name}`).join(" union all ");
  await project.query(`create view public."Odd ""%s"" $move$" as ${all};
    create materialized view public.total as select sum(n) as n from public."Odd ""%s"" $move$";
    create materialized view public.copied as ${all};
    create view public.top as select n from public.copied`);
  for (const v of [2, 3, 4]) {
    project.write("seeds/a_seed.csv", `n\n${v}\n`);
    assert.deepEqual(droppedIn(await step(project, "build --full-refresh --threads 4", v)), []);
    for (const reader of ['"Odd ""%s"" $move$"', "top"]) {
      assert.deepEqual(await lines(project, `table public.${reader}`), names.map(() => `${v}`));
    }
  }
  assert.deepEqual(await lines(project, "table public.total"), ["6"]);
  assert.deepEqual(await leftovers(project), []);
});

Deno.test("a kept view has its owner, grants, comments and options, also when a type changes", async () => {
  await using project = await testProject({
    "models/ships.sql": model(
      `${TABLE}, grants={'select': ['public']}`,
      "select {{ v }}::{{ 'bigint' if v == 3 else 'integer' }} as tons, 'x'::text as flag",
    ),
  }, POSTGRES);
  await step(project, "run");
  const [owner, viewer] = [await newRole(project), await newRole(project)];
  await project.query(`grant usage on schema analytics to public;
    create view heavy with (security_barrier) as
      select * from analytics.ships where tons > 0 with cascaded check option;
    alter view heavy alter flag set default 'y';
    create function refuse() returns trigger language plpgsql as 'begin return null; end';
    create trigger refuse instead of delete on heavy for each row execute function refuse();
    create materialized view stored with (fillfactor = 70) as select tons from heavy
      union select tons from analytics.ships;
    create unique index stored_tons on stored (tons);
    create materialized view unfilled as table analytics.ships with no data;
    create view top as select s.tons from stored s join analytics.ships using (tons);
    alter view heavy owner to ${owner};
    alter materialized view stored owner to ${owner};
    grant select on heavy, stored to ${viewer} with grant option;
    grant update (flag) on heavy to public;
    comment on view heavy is 'It''s heavy';
    comment on materialized view stored is 'Stored';
    comment on column heavy.tons is 'Metric';
    alter default privileges grant insert on tables to ${viewer}`);
  const describe = () =>
    lines(
      project,
      `select relname, relowner, reloptions::text, relispopulated, obj_description(oid) as comment,
        coalesce(relacl, acldefault('r', relowner))::text as grants,
        (select count(*) from pg_trigger where tgrelid = c.oid) as triggers,
        attname, attacl::text, atthasdef, col_description(oid, attnum)
      from pg_class c join pg_attribute on attrelid = oid and attnum > 0
      where relnamespace = 'public'::regnamespace`,
    );
  const before = await describe();
  for (const [v, type] of [[2, "integer"], [3, "bigint"]] as const) {
    assert.deepEqual(droppedIn(await step(project, "run", v)), []);
    assert.deepEqual(await describe(), before);
    assert.deepEqual(await lines(project, "select tons, pg_typeof(tons) from top"), [
      `${v}|${type}`,
    ]);
  }
  assert.deepEqual(await leftovers(project), []);
});

Deno.test("only views that no longer fit are dropped, each with a warning", async () => {
  await using project = await testProject({
    "models/ships.sql": model(TABLE, "select {{ v }} as tons {{ ', 1 as masts' if v == 1 }}"),
    "models/everything.sql": "select * from {{ ref('ships') }}",
  }, POSTGRES);
  await step(project, "run");
  await project.query(`create view weights as select tons from analytics.ships;
    create view rigs as select masts from analytics.ships;
    create view above as table rigs`);

  const strict = await step(
    project,
    "run -s ships --warn-error-options 'error: [ViewDropped]'",
    2,
    [
      "ships",
    ],
  );
  assert.match(strict.output, /column ships.masts does not exist/);
  assert.deepEqual(await lines(project, "select * from weights, above"), ["1|1"]);

  const run = await step(project, "run --warn-error", 2);
  assert.deepEqual(droppedIn(run), ["public.above", "public.rigs"]);
  assert.deepEqual(await lines(project, "table weights"), ["2"]);
  assert.deepEqual(await rowsOf(project, "everything"), ["2"]);
  assert.deepEqual(await leftovers(project), []);
});

Deno.test("a view that no longer fits waits for its own rebuild, which saves those above", async () => {
  await using project = await testProject({
    "models/ships.sql": model(TABLE, "select {{ v }} as tons, 1 as only_in_{{ v }}"),
    "models/passed.sql": model("materialized='ephemeral'", "select * from {{ ref('ships') }}"),
    "models/everything.sql": "select * from {{ ref('passed') }}",
    "models/beside.sql": "select * from {{ ref('ships') }}",
    "models/again.sql": "select * from {{ ref('everything') }} {{ env_var('FLAW', '') }}",
  }, POSTGRES);
  await step(project, "run");
  await project.query("create view dashboard as select tons from analytics.again");
  await step(project, "run --warn-error-options 'error: [ViewDropped]'", 2);
  assert.deepEqual(await lines(project, "table dashboard"), ["2"]);
  assert.deepEqual(await leftovers(project), []);

  const flawed = { env: { FLAW: "where" } };
  assert.equal((await project.run("run --vars 'v: 3'", flawed)).statuses.again, "error");
  assert.deepEqual(await lines(project, "table dashboard"), ["2"]);
  assert.ok((await project.run("retry")).success);
  assert.deepEqual(await lines(project, "table dashboard"), ["3"]);
  assert.deepEqual(await leftovers(project), []);

  await project.run("run --vars 'v: 4'", flawed);
  assert.deepEqual(droppedIn(await step(project, "run -s ships", 4)), [
    "analytics.again",
    "public.dashboard",
  ]);
  assert.deepEqual(await leftovers(project), []);
});

Deno.test("a view that the role may not change is dropped with a warning", async () => {
  await using project = await testProject({
    "models/ships.sql": model(TABLE, "select {{ v }} as tons"),
  }, POSTGRES);
  const role = await newRole(project);
  await project.query(`create schema analytics authorization ${role}`);
  project.write(
    "profiles.yml",
    project.read("profiles.yml").replace('"schema"', `"role": "${role}", $&`),
  );
  await step(project, "run");
  await project.query("create view theirs as table analytics.ships");
  assert.match((await step(project, "run", 2)).output, /public.theirs: it belongs to postgres/);
  assert.deepEqual(await rowsOf(project, "ships"), ["2"]);
});

Deno.test("views are moved after the post-hooks, and not at all with keep_views off", async () => {
  await using project = await testProject({
    "models/hooked.sql": model(
      `${TABLE}, post_hook=['alter table {{ this }} alter n type bigint, add extra int default 7']`,
      "select {{ v }} as n",
    ),
    "models/failing.sql": model(
      `${TABLE}, post_hook='select 1 / ' ~ (2 - v)`,
      "select {{ v }} as n",
    ),
    "models/plain.sql": model(`${TABLE}, keep_views=false`, "select {{ v }} as n"),
  }, POSTGRES);
  await step(project, "run");
  for (const name of ["hooked", "failing", "plain"]) {
    await project.query(`create view ${name} as table analytics.${name}`);
  }
  await step(project, "run", 2, ["failing"]);
  assert.deepEqual(await lines(project, "table hooked"), ["2|7"]);
  assert.deepEqual(await lines(project, "table failing"), ["1"]);
  assert.deepEqual(await lines(project, "select to_regclass('plain')"), ["-"]);

  project.write(
    "macros/rename.sql",
    `{% macro postgres__rename_relation(from_relation, to_relation) %}
      {% do log('Renaming ' ~ from_relation.identifier, info=true) %}
      {% do dbt.default__rename_relation(from_relation, to_relation) %}
    {% endmacro %}`,
  );
  assert.match((await step(project, "run -s hooked", 3)).output, /Renaming hooked__dbt_tmp/);
  assert.deepEqual(await lines(project, "table hooked"), ["3|7"]);
});

Deno.test("a materialized view that was carried over takes up its model's present query", async () => {
  await using project = await testProject({
    "models/ships.sql": model(TABLE, "select {{ v }} as tons"),
    "models/stored.sql": model(
      "materialized='materialized_view'",
      "select tons, {{ v }} as built from {{ ref('ships') }}",
    ),
  }, POSTGRES);
  await step(project, "run");
  await step(project, "run -s ships", 2);
  assert.deepEqual(await rowsOf(project, "stored"), ["2|1"]);
  await step(project, "run -s stored", 3);
  await step(project, "run -s stored", 4);
  assert.deepEqual(await rowsOf(project, "stored"), ["2|3"]);
});

Deno.test("a view that would come to read itself is refused", async () => {
  await using project = await testProject({
    "models/first.sql": model("materialized='view'", "select 1 as n {{ 'from second' if v == 2 }}"),
  }, POSTGRES);
  await step(project, "run");
  await project.query("create view second as table analytics.first");
  assert.match((await step(project, "run", 2, ["first"])).output, /would read itself/);
  assert.deepEqual(await lines(project, "table second"), ["1"]);
});

Deno.test("threads that share views do not deadlock, and those who poll them never fail", async () => {
  const names = ["a", "b", "c", "d", "e", "f"];
  const sum = (order: string[], name: (name: string) => string) =>
    `select sum(n) as n from (${order.map((it) => `table ${name(it)}`).join(" union all ")}) x`;
  const files = Object.fromEntries(names.map((name, at) => [
    `models/${name}.sql`,
    model(
      `materialized='${at % 3 ? "table" : "view"}'${at % 2 ? ", post_hook='select 1'" : ""}`,
      "select {{ v }} as n",
    ),
  ]));
  files["models/total.sql"] = sum(names, (name) => `{{ ref('${name}') }}`);
  await using project = await testProject(files, POSTGRES);
  await step(project, "run");
  await project.query(`create view back as ${sum(names.toReversed(), (it) => `analytics.${it}`)};
    create view top as select t.n + b.n as n from analytics.total t, back b`);

  const { host, port, user, password, dbname } =
    JSON.parse(project.read("profiles.yml")).test.outputs.dev;
  const sql = postgres({ host, port, user, password, database: dbname, max: 3 });
  const failures: unknown[] = [];
  let building = true;
  const polls = ["top", "back", "analytics.f, analytics.total"].map(async (from) => {
    while (building) {
      await sql.unsafe(`select pg_sleep(0.01) from ${from}`).catch((error) => failures.push(error));
    }
  });
  try {
    for (const v of [2, 3, 4]) {
      assert.deepEqual(droppedIn(await step(project, "run --threads 6", v)), []);
    }
  } finally {
    building = false;
    await Promise.all(polls);
    await sql.end();
  }
  assert.deepEqual(failures, []);
  assert.deepEqual(await lines(project, "table top"), ["48"]);
});
