import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { misspell } from "./misspell.ts";

const LIBRARY = {
  "seeds/raw_loans.csv": "loan_id,book_id,member_id,lent_on,fine_cents\n1,1,1,2024-01-01,50\n",
  "seeds/raw_books.csv": "book_id,title,genre,sequel_of\n1,Tides,poetry,0\n",
  "models/sources.yml": "sources: [{name: desk, schema: desk, tables: [{name: members}]}]",
  "macros/money.sql": "{% macro euros(column) %}round({{ column }} / 100.0, 2){% endmacro %}",
  "models/loans.sql": `{{ config(materialized='ephemeral') }}
select
  loan_id, book_id, member_id,
  lent_on,
  {{ euros('fine_cents') }} as fine
from {{ ref('raw_loans') }}
where lent_on is not null`,
  "models/members.sql": `select member_id, upper(surname) as surname, branch
from {{ source('desk', 'members') }}`,
  "models/lendings.sql": `{{ config(materialized='incremental', unique_key='loan_id') }}
with numbered as (
  select *, row_number() over (
    partition by member_id
    order by lent_on
  ) as nth
  from {{ ref('loans') }}
)
select n.loan_id, n.lent_on, n.fine, n.nth,
  b.genre, m.surname, branch
from numbered n
join {{ ref('raw_books') }} b using (book_id)
left join {{ ref('members') }} m
  on m.member_id = n.member_id
{% if is_incremental() %}
where n.lent_on >= (select max(t.lent_on) from {{ this }} t)
{% endif %}`,
  "models/branches.sql": `{% set amounts = [
  'fine',
  'nth',
] %}
select branch,
  {%- for amount in amounts %}
  sum(case when genre = 'poetry' then {{ amount }} end) as poetry_{{ amount }},
  {%- endfor %}
  count(distinct surname) filter (where fine > 0) as fined
from {{ ref('lendings') }}
group by branch
having count(loan_id) > 0
order by fined`,
  "models/series.sql": `with recursive chain as (
  select book_id, title, 1 as part from {{ ref('raw_books') }} where sequel_of = 0
  union all
  select b.book_id, b.title, part + 1
  from {{ ref('raw_books') }} b join chain c on c.book_id = b.sequel_of
)
select title, part, {{ dbt.hash('title') }} as code from chain
where exists (select 1 from {{ ref('loans') }} l where l.book_id = chain.book_id and fine > 0)`,
  "models/listed.sql": `select
  {% for column in adapter.get_columns_in_relation(ref('members')) %}{{ column.name }}, {% endfor %}
  length(surname) as letters
from {{ ref('members') }}`,
};

Deno.test("check finds every misspelt column that the database refuses, on its line", async () => {
  await using project = await testProject(LIBRARY, { adapter: "postgres" });
  await project.query(
    "create schema desk; create table desk.members (member_id int, surname text, branch text)",
  );
  for (const command of ["build", "docs generate"]) {
    const { success, output } = await project.run(command);
    assert.ok(success, output);
  }
  const { refused, ...wrong } = await misspell(project.root, Infinity, 1);
  assert.deepEqual(wrong, { missed: [], falseAlarms: [] });
  assert.ok(refused >= 40, `only ${refused} were refused`);
});
