import assert from "node:assert/strict";
import { syntaxOf } from "../../lib/databases/mod.ts";
import { analyseQuery } from "../../lib/lineage/sql/analyse_query.ts";
import { CONSTANT } from "../../lib/lineage/trace.ts";
import { testProject } from "../support/mod.ts";

/** `s.x` exists too, but its columns are not known. */
const TABLES = { "s.a": ["id", "name", "amount"], "s.b": ["b_id", "id", "total"] };
const SETUP = `create schema s; create table s.a (id int, name text, amount int);
  create table s.b (b_id int, id int, total int); create table s.x (id int, price int, doc json)`;

/** Writes each mistake as its kind and the text that it points at. */
async function mistakesIn(sql: string, type: string): Promise<string> {
  const relation = (parts: readonly string[]) => {
    const names = TABLES[parts.join(".")];
    return names && { fields: names.map((name) => ({ name, trace: CONSTANT })), unlisted: [] };
  };
  const syntax = await syntaxOf({ type, parents: [] });
  const { mistakes } = analyseQuery(sql, syntax, { relation, declared: [] });
  return mistakes.map(({ kind, span }) => `${kind} ${sql.slice(span.start, span.end)}`).join("; ");
}

/** A query and its mistakes: on both databases, or on Postgres and then on DuckDB. */
// deno-fmt-ignore
const CASES: [string, string, string?][] = [
  ["select amont from s.a", "unknown-column amont"],
  ["select '😀' as e, a.nmae from s.a", "unknown-column nmae"],
  ["with t as (select id from s.a) select name from t", "unknown-column name"],
  ["select id from s.a where amont > 1 order by nmae", "unknown-column amont; unknown-column nmae"],
  ["select sum(totl) as totl from s.b", "unknown-column totl"],
  ["select count(*) from s.a group by nmae", "unknown-column nmae"],
  ["select sum(id) over (partition by nmae) as n from s.a", "unknown-column nmae"],
  ["select 1 as n from s.a join s.b using (name)", "unknown-column name"],
  ["select 1 as n from s.a join s.b on a.id = b.idd", "unknown-column idd"],
  ["select (select max(totl) from s.b where b.id = a.id) as n from s.a", "unknown-column totl"],
  ["select a.nmae, price from s.a, s.x", "unknown-column nmae"],
  ["with t as (select amont from s.a) select amount from t", "unknown-column amont"],
  ["with recursive r (n) as (select 1 union all select m + 1 from r) select n from r", "unknown-column m"],
  ["select id from s.a join s.b on a.id = b.id", "ambiguous-column id"],
  ["select o.id from s.a", "unknown-alias o"],
  ["select a.id from s.a as first", "unknown-alias a"],
  ["select o.* from s.a", "unknown-alias o"],
  ["with orders as (select 1 as id) select * from ordrs", "unknown-alias ordrs"],
  ["select id, name from s.a union all select id from s.b", "union-width select"],
  ["select * from s.a except select 1", "union-width select"],
  ["select id + 1 as next, next * 2 as far from s.a", "unknown-column next", ""],
  ["select t.id from (select a.id, b.id from s.a, s.b) t", "ambiguous-column id", ""],
  ["select t.id_1 from (select a.id, b.id from s.a, s.b) t", "unknown-column id_1", ""],
  ["select id, from s.a", "syntax ,", ""],
  ["with t as (select 1 as n,) select m from t", "syntax ,", "unknown-column m"],
  ["select id,, name from s.a", "syntax ,"],
  ["select id as key\n name from s.a", "syntax name"],
  ["select a.id\n a.name from s.a", "syntax a"],
  ["select id name amount from s.a", "syntax name"],
  ["select sum(id) coalesce(name) from s.a", "syntax coalesce"],
  ["select id form s.a", "syntax form"],
  ["selct id from s.a", "syntax selct"],
  ["select id from s.a whre id = 1", "syntax whre"],
  ["select id from s.a where id = 1 and", "syntax and"],
  ["select id from s.a where group by id", "syntax where"],
  ["select id from s.a where id = 1 name = 'x'", "syntax name"],
  ["select id from s.a group id", "syntax group"],
  ["select id from s.a group by id where id = 1", "syntax where"],
  ["select id + from s.a", "syntax +"],
  ["select id from s.a union all", "syntax all"],
  ["select case when id = 1 then 2 from s.a", "syntax case"],
  ["select coalesce(id, 1 from s.a", "syntax ("],
  ["select id) from s.a", "syntax )"],
  ["select 'a as b,\n 'c' as d from s.a", "syntax '"],
  ["with t as (select 1 as n) u as (select 2 as n) select * from t", "syntax u"],

  ["select price, x.doc from s.x, s.a", ""],
  ["select id from s.a join s.b using (id)", ""],
  ["select a.id from s.a, s.b order by id", ""],
  ["select id as key from s.a group by key order by key", ""],
  ["select name from s.a where exists (select 1 from s.b where total = amount and id = 1)", ""],
  ["select a from s.a", ""],
  ["select current_user as u, current_schema as c, localtimestamp as t, user as w", ""],
  ["select extract(dow from current_date) as d, interval '1' day as i", ""],
  ["select l.more from s.a, lateral (select amount + 1 as more) l", ""],
  ["select n from generate_series(1, 3) as g (n)", ""],
  ["select 1 as n from s.a join s.b join s.x on b.id = x.id on a.id = x.id", ""],
  ["(select id from s.a) union (select b_id from s.b) order by id", ""],
  ["select * from s.x union all select 1, 2, null", ""],
];

/** What only one of the databases has, and what its parser may not know. None has a mistake. */
// deno-fmt-ignore
const VALID: Record<string, string[]> = {
  postgres: [
    "select ctid, a.xmin from s.a",
    "select count(*) from s.a order by count",
    "select t.count, t.case from (select count(*), case when true then 1 end from s.a) t",
    "select column1 from (values (1)) v",
    "select j.key, value from s.x, json_each(doc) j",
    "select u, ordinality from unnest(array[1]) with ordinality u",
    `select id as "A", id as "a" from s.a`,
    "select name from s.a, s.b join s.x on price = total and b_id = x.id",
    "select id from s.a tablesample bernoulli (5) repeatable (1) where id operator(pg_catalog.=) 1",
    "select from s.a",
    "select * from xmltable('/r' passing '<r/>' columns n int path 'n')",
  ],
  duckdb: [
    "select rowid from s.a",
    "select t.p.q, p.q as r from (select {q: 1} as p) t",
    "select q from (select unnest({q: 1, r: 2}) as both_of_them)",
    "select name.upper() as u, list_transform([1], n -> n + id) as l, [n for n in [id]] as c from s.a",
    "select * like 'a%' from s.a",
    "select next: id + 1 from s.a",
    "select col0, #1 from (values (1))",
    "select columns('i.*') from s.a union all select 1",
    "select n from s.a, (select amount as n)",
    "select a.id from s.a positional join s.b using sample 1 percent (bernoulli)",
    "select id from s.a union all by name select total, b_id from s.b",
    "pivot s.a on name using sum(amount)",
    "from s.a select id where amount > 1 group by all order by all",
  ],
};

for (const [at, adapter] of (["postgres", "duckdb"] as const).entries()) {
  Deno.test(`a query has a mistake exactly when ${adapter} refuses it`, async () => {
    await using project = await testProject({}, { adapter });
    await project.query(SETUP);
    const cases = [
      ...CASES.map(([sql, ...mistakes]) => [sql, mistakes[at] ?? mistakes[0]]),
      ...VALID[adapter].map((sql) => [sql, ""]),
    ];
    const wrong: string[] = [];
    for (const [sql, expected] of cases) {
      const found = await mistakesIn(sql, adapter);
      const refusal = await project.query(sql).then(() => "", (error) => error.message);
      if (found !== expected || !refusal !== !expected) wrong.push(`${sql}: ${found} / ${refusal}`);
    }
    assert.deepEqual(wrong, []);
  });
}

Deno.test("a repeated name is a mistake unless the database numbers it and a star brought it", async () => {
  const [written, starred] = ["select id, name as id from s.a", "select * from s.a, s.b"];
  assert.equal(await mistakesIn(written, "postgres"), "repeated-column id");
  assert.equal(await mistakesIn(starred, "postgres"), "repeated-column *");
  assert.equal(await mistakesIn(written, "duckdb"), "repeated-column id");
  assert.equal(await mistakesIn(starred, "duckdb"), "");
});

Deno.test("an alias is known to be missing beside unknown columns only if it cannot be a struct", async () => {
  assert.equal(await mistakesIn("select o.id from s.x", "postgres"), "unknown-alias o");
  assert.equal(await mistakesIn("select o.id from s.x", "duckdb"), "");
});
