import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { rowsOf, step, testOnBoth } from "./project.ts";

const EARLY = `"timestamp '2019-12-29 23:59:58.7'"`;
const LATE = `"timestamp '2020-03-01 01:02:03.4'"`;

/** Each call, and the text of its value. */
const EXPRESSIONS: Record<string, string> = {
  [`datediff(${EARLY}, ${LATE}, 'year')`]: "1",
  [`datediff(${EARLY}, ${LATE}, 'quarter')`]: "1",
  [`datediff(${LATE}, ${EARLY}, 'month')`]: "-3",
  [`datediff(${EARLY}, ${LATE}, 'week')`]: "9",
  [`datediff(${EARLY}, ${LATE}, 'day')`]: "63",
  [`datediff(${EARLY}, ${LATE}, 'hour')`]: "1490",
  [`datediff(${EARLY}, ${LATE}, 'minute')`]: "89343",
  [`datediff(${EARLY}, ${LATE}, 'second')`]: "5360525",
  [`datediff(${EARLY}, ${LATE}, 'millisecond')`]: "5360524700",
  [`dateadd('week', -1, ${LATE})`]: "2020-02-23 01:02:03.4",
  [`date_trunc('hour', ${LATE})`]: "2020-03-01 01:00:00",
  [`last_day(${EARLY}, 'month')`]: "2019-12-31",
  [`last_day(${LATE}, 'quarter')`]: "2020-03-31",
  "date(2020, 2, 29)": "2020-02-29",
  "hash(1)": "c4ca4238a0b923820dcc509a6f75849b",
  [`concat(["'a'", "'b'"])`]: "ab",
  [`length("'abc'")`]: "3",
  [`position("'c'", "'abc'")`]: "3",
  [`replace("'abc'", "'b'", "'x'")`]: "axc",
  [`right("'abc'", 2)`]: "bc",
  [`split_part("'a-b-c'", "'-'", 2)`]: "b",
  [`split_part("'a-b-c'", "'-'", -1)`]: "c",
  [`string_literal(dbt.escape_single_quotes("it's"))`]: "it's",
  "cast_bool_to_text('1 > 2')": "false",
  "safe_cast(1, dbt.type_numeric())": "1.000000",
  "equals('null', 'null')": "-",
  [`listagg('n::text', "'+'", 'order by n desc')`]: "3+2+1",
  [`listagg('n::text', "'+'", 'order by n', 2)`]: "1+2",
  "bool_or('n > 2')": "true",
  "any_value('n * 0')": "0",
};

testOnBoth("cross-database macros give the same values everywhere", async (adapter) => {
  const calls = Object.keys(EXPRESSIONS);
  const fields = calls.map((call, i) => `cast({{ dbt.${call} }} as text) as c${i}`);
  await using project = await testProject({
    "models/values.sql": `select ${fields.join(",\n")} from (values (1), (2), (3)) t(n)`,
    "models/series.sql": "{{ dbt.generate_series(5) }}",
    "models/spine.sql": `{{ dbt.date_spine('day', "date '2020-02-28'", "date '2020-03-02'") }}`,
    "models/items.sql": `select unnest({{ dbt.array_concat(
        dbt.array_append(dbt.array_construct([1, 2]), 3), dbt.array_construct()) }}) as n
      {{ dbt.except() }} (select 2 {{ dbt.intersect() }} select 2)`,
  }, { adapter });
  await step(project, "run");
  const values = (await rowsOf(project, "values"))[0].split("|");
  assert.deepEqual(Object.fromEntries(calls.map((call, i) => [call, values[i]])), EXPRESSIONS);
  assert.deepEqual(await rowsOf(project, "series"), ["1", "2", "3", "4", "5"]);
  assert.deepEqual(await rowsOf(project, "items"), ["1", "3"]);
  assert.deepEqual(
    await rowsOf(project, "spine", "date_day::date::text"),
    ["2020-02-28", "2020-02-29", "2020-03-01"],
  );
});

testOnBoth("the flag for truthy nulls makes null equal to null", async (adapter) => {
  await using project = await testProject({
    "models/a.sql": "select {{ equals('null', 'null') }} as same, {{ equals('null', 1) }} as other",
  }, { adapter, project: "flags: {enable_truthy_nulls_equals_macro: true}" });
  await step(project, "run");
  assert.deepEqual(await rowsOf(project, "a"), ["true|false"]);
});

Deno.test("ranges of dates include both ends, and cannot run backwards", async () => {
  await using project = await testProject({
    "models/a.sql": "select '{{ partition_range('20200228,20200301') | join(' ') }}' as days",
    "models/b.sql": "select {{ dates_in_range('20200102', '20200101') if execute }}",
  });
  const run = await step(project, "run", 1, ["b"]);
  assert.match(run.output, /starts .* after it ends/);
  assert.deepEqual(await rowsOf(project, "a"), ["20200228 20200229 20200301"]);
});
