import assert from "node:assert/strict";
import { type Case, testCases } from "../safer/case_folder.ts";

/** Returns a check that each query gives one column with these values, as under dbt Core. */
function giving(expected: Record<string, unknown[]>): Case["check"] {
  return async (_runs, project) => {
    for (const [sql, values] of Object.entries(expected)) {
      assert.deepEqual((await project.query(sql)).flatMap(Object.values), values, sql);
    }
  };
}

const ON_POSTGRES: Case[] = [
  {
    folder: "config-value-changed-in-place",
    behaviour: "a change to a config's dict lasts for the model and its hook",
    check: giving({ "table analytics.one union all table analytics.seen": ["a,b", "a,b"] }),
  },
  {
    folder: "crlf-docs-block",
    behaviour: "a docs block keeps its line ends",
    check: (_, project) =>
      assert.equal(
        project.manifest().nodes["model.pantry.jars"].description,
        "One row per jar.\r\n\r\nSaved with Windows line ends.",
      ),
  },
  {
    folder: "day-first-database",
    behaviour: "the database's own datestyle decides how a date is read",
    check: giving({ "select a::text from analytics.arrivals a": ["(2)"] }),
  },
  {
    folder: "operation-sibling-macro",
    behaviour: "a package's operation finds its sibling",
    check: giving({ "table public.note": ["hello"] }),
  },
  {
    folder: "own-ref-macro-in-test",
    behaviour: "a generic test does not depend on the project's own ref macro",
    check: (runs) => assert.deepEqual(runs.at(-1)!.result, []),
  },
  {
    folder: "result-config-unset-key",
    behaviour: "a key that a result's config lacks is None",
    check: giving({
      "table analytics.outcomes order by 1": ["has_id", false, "None", "one", false, "None"],
    }),
  },
  {
    folder: "result-enum-value-and-name",
    behaviour: "a status and a resource type have a name and a value",
    check: giving({ "table analytics.checks": ["has_id", "Test", "Pass", "pass"] }),
  },
  {
    folder: "run-order-by-depth",
    behaviour: "a model that reads a table without ref runs after the shallower one that builds it",
    check: giving({ "select count(*)::int from analytics.report": [1] }),
  },
  {
    folder: "tag-order-sql-and-yaml",
    behaviour: "tags from SQL come before those from YAML",
    check: (_, project) =>
      assert.deepEqual(project.manifest().nodes["model.pantry.jars"].tags, ["weekly", "kitchen"]),
  },
];

testCases(ON_POSTGRES, "postgres", "differences");
