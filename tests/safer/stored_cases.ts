import assert from "node:assert/strict";
import type { Case } from "./case_folder.ts";

/** What no run does to the rows that an incremental model or a snapshot holds. */
export const STORED_CASES: Case[] = [
  { folder: "add-array-column", behaviour: "a model and a snapshot gain an array column" },
  {
    folder: "incremental-null-key",
    behaviour: "a null in a key gives a warning, and as an error stores nothing",
    check([first, second]) {
      assert.match(first.output, /by_merge is null in a row \(site = north, bed = null\)/);
      assert.deepEqual(second.statuses, { by_delete: "error", by_merge: "error" });
    },
  },
  { folder: "snapshot-check-col-twice", behaviour: "a column that is checked twice is no change" },
  { folder: "snapshot-empty-closes-rows", behaviour: "snapshot --empty closes no version" },
  {
    folder: "snapshot-repeated-key",
    behaviour: "a snapshot's repeated key is named, and as an error stores nothing",
    check: ([, second]) => assert.match(second.output, /2 rows have id = 2/),
  },
  {
    folder: "snapshot-revived-timestamp",
    behaviour: "a row that returns with its old time begins a version when it is seen",
  },
  { folder: "sync-narrows-numeric", behaviour: "sync_all_columns does not narrow a number" },
  { folder: "sync-text-to-integer", behaviour: "sync_all_columns casts stored text" },
];
