import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const AWKWARD = ["it's", "a\\b\\N", "%s", "$1", "{{ x }}", "two\nlines", "tab\there", 'say "hi"'];
const HUGE = "123456789012345678901234567890";

for (const adapter of ["postgres", "duckdb"] as const) {
  Deno.test(`seeds are stored as they were typed on ${adapter}`, async () => {
    const quoted = AWKWARD.map((text, at) => `${at},"${text.replaceAll('"', '""')}"`);
    await using project = await testProject({
      "seeds/awkward.csv": ["id,words", ...quoted].join("\n"),
      "seeds/big.csv": `wide,huge\n3000000000,${HUGE}\n`,
      "seeds/untyped.csv": "zip\n00420\n",
      "seeds/plain_key.csv": "zip\n00420\n",
      "seeds/plus_key.csv": "zip\n00420\n",
      "seeds/own_plain.csv": "zip\n00420\n",
      "seeds/own_plus.csv": "zip\n00420\n",
      "seeds/s.yml": `seeds:
  - { name: own_plain, config: { column_types: { zip: text } } }
  - { name: own_plus, config: { +column_types: { zip: text } } }`,
    }, {
      adapter,
      project: `seeds: { test: {
  plain_key: { column_types: { zip: text } }, plus_key: { +column_types: { zip: text } } } }`,
    });
    const { success, output } = await project.run("seed");
    assert.ok(success, output);
    const words = await project.query("select words from analytics.awkward order by id");
    assert.deepEqual(words.map((row) => row.words), AWKWARD);
    assert.deepEqual(await project.query("select wide::text w, huge::text h from analytics.big"), [
      { w: "3000000000", h: HUGE },
    ]);
    for (const name of ["plain_key", "plus_key", "own_plain", "own_plus"]) {
      assert.deepEqual(
        await project.query(`select * from analytics.${name}`),
        [{ zip: "00420" }],
        name,
      );
    }
    assert.deepEqual(await project.query("select * from analytics.untyped"), [{ zip: 420 }]);
    assert.match(output, /untyped\.csv.*"zip"/);
  });
}

Deno.test("a time with an offset is stored as each of dbt's adapters stores it", async () => {
  const stored = { duckdb: "2024-01-01 10:00:00", postgres: "2024-01-01 08:00:00" };
  for (const adapter of ["duckdb", "postgres"] as const) {
    const time = stored[adapter];
    await using project = await testProject({
      "seeds/s.csv": "t\n2024-01-01T10:00:00+02:00\n2024-01-02T00:00:00Z\n",
    }, { adapter, project: `seeds: { +pre-hook: "set timezone = 'UTC'" }` });
    assert.ok((await project.run("seed")).success);
    assert.deepEqual(await project.query("select min(t)::text as t from analytics.s"), [{
      t: time,
    }]);
  }
});
