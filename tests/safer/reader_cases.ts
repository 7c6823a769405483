import type { Case } from "./case_folder.ts";

/** What those who read a relation can rely on while it is rebuilt. */
export const READER_CASES: Case[] = [
  {
    folder: "matview-stale-after-index-change",
    behaviour: "a materialized view is refreshed when its indexes change",
    databases: ["postgres", "pglite"],
  },
];
