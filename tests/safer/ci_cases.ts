import assert from "node:assert/strict";
import type { Case } from "./case_folder.ts";

/** What a run that checks a change must get right. */
export const CI_CASES: Case[] = [
  {
    folder: "retry-favor-state",
    behaviour: "every retry after --favor-state tests the relation that failed",
    check(runs): void {
      for (const { statuses } of runs.slice(2, 4)) {
        assert.deepEqual([statuses.not_null_plants_id, statuses.report], ["fail", "skipped"]);
      }
    },
  },
  {
    folder: "foreign-key-deferred",
    behaviour: "a foreign key is deferred only when its ref is",
    // DuckDB has no foreign keys across schemas.
    databases: ["postgres", "pglite"],
  },
  {
    folder: "state-misses-macro-and-var",
    behaviour: "state selectors notice a macro that is passed as a value, and a changed var",
  },
  { folder: "empty-with-alias", behaviour: "--empty works with a table's alias or name" },
  { folder: "unit-inputs-share-alias", behaviour: "two inputs of a unit test may share an alias" },
];
