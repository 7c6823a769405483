import assert from "node:assert/strict";
import * as fc from "fast-check";
import { testOnBoth } from "../macros/project.ts";
import { testProject } from "../support/mod.ts";

const RUNS = Math.min(Number(Deno.env.get("SLUICE_FUZZ_RUNS") ?? 60), 600);
const SEED = Number(Deno.env.get("SLUICE_FUZZ_SEED") ?? 21);
const COLUMNS = ["id", "part", "label", "amount"];

const row = fc.record({
  id: fc.option(fc.integer({ min: 1, max: 7 }), { freq: 12 }),
  part: fc.constantFrom("a", "b"),
  label: fc.constantFrom(null, "", "x", "X"),
  amount: fc.constantFrom(null, 1, 1.25, 2, NaN),
});
const rows = fc.oneof(
  fc.array(row, { maxLength: 9 }),
  fc.uniqueArray(row, { selector: (it) => it.id, maxLength: 7 }),
);
const CASES = await fc.sample(
  fc.record({
    both: rows,
    before: rows,
    after: rows,
    key: fc.constantFrom([], ["id"], ["id", "part"]),
    overlaps: fc.boolean(),
  })
    .map(({ both, before, after, key, overlaps }) =>
      overlaps
        ? { key, before: [...both, ...before.slice(0, 1)], after: [...both, ...after.slice(0, 1)] }
        : { key, before, after }
    ),
  { seed: SEED, numRuns: RUNS },
);

/** Compares row by row, as docs/guides/diff.md says that it is done. */
function bruteForce({ key, before, after }, tolerance) {
  const sameKey = (one) => (other) => key.every((name) => one[name] === other[name]);
  const isKeyed = (one) =>
    key.length > 0 && key.every((name) => one[name] !== null) &&
    [before, after].every((side) => side.filter(sameKey(one)).length <= 1);
  const differs = (one, other, name) =>
    !Object.is(one[name], other[name]) &&
    !(name === "amount" && one.amount !== null && other.amount !== null &&
      Math.abs(one.amount - other.amount) <= tolerance);
  const left = [...before];
  const totals = { added: 0, changed: 0, paired: 0 };
  const changes = {};
  for (const one of after) {
    const at = left.findIndex(
      isKeyed(one)
        ? sameKey(one)
        : (other) => COLUMNS.every((name) => Object.is(one[name], other[name])),
    );
    const [other] = at < 0 ? [] : left.splice(at, 1);
    if (!other) totals.added++;
    if (!other || !isKeyed(one)) continue;
    const changed = COLUMNS.filter((name) => differs(one, other, name));
    for (const name of changed) changes[name] = (changes[name] ?? 0) + 1;
    totals.paired++;
    totals.changed += Math.sign(changed.length);
  }
  const unkeyed = key.length > 0 ? [...before, ...after].filter((one) => !isKeyed(one)).length : 0;
  return {
    rows: { before: before.length, after: after.length, ...totals, removed: left.length, unkeyed },
    changes,
  };
}

function tableSql(name, rows) {
  const values = rows.map((it) =>
    `(${COLUMNS.map((column) => it[column] === null ? "null" : `'${it[column]}'`)})`
  );
  return `create table ${name} (id int, part text, label text, amount float8);` +
    (rows.length > 0 ? `insert into ${name} values ${values};` : "");
}

testOnBoth("diff agrees with a brute-force comparison of random tables", async (adapter) => {
  const models = CASES.map((
    { key },
    at,
  ) => [`models/m${at}.sql`, `{{ config(unique_key=${JSON.stringify(key)}) }} select 1`]);
  await using p = await testProject(Object.fromEntries(models), { adapter });
  await p.run("parse --target prod --target-path state");
  await p.query(
    "create schema prod; create schema analytics;" +
      CASES.map(({ before, after }, at) =>
        tableSql(`prod.m${at}`, before) + tableSql(`analytics.m${at}`, after)
      ).join(""),
  );
  for (const [tolerance, examples] of [[0, 2], [0.25, 0]]) {
    const run = await p.run(`diff --state state --tolerance ${tolerance} --examples ${examples}`);
    assert.equal(run.exitCode, 0, run.output);
    assert.equal(run.result.length, CASES.length);
    for (const { name, diff } of run.result) {
      const given = CASES[Number(name.slice(1))];
      const changes = Object.fromEntries(diff.changes.map(({ column, rows }) => [column, rows]));
      assert.deepEqual(
        { rows: diff.rows, changes },
        bruteForce(given, tolerance),
        Deno.inspect(given),
      );
      for (const kind of ["added", "removed", "changed"]) {
        const shown = diff.examples.filter(({ change }) => change === kind).length;
        assert.ok(shown <= examples && shown > 0 === (examples > 0 && diff.rows[kind] > 0));
      }
    }
    for (const kind of ["changed", "unkeyed"]) {
      assert.ok(run.result.some(({ diff }) => diff.rows[kind] > 0));
    }
  }
});
