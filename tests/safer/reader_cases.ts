import type { Case } from "./case_folder.ts";

/** What those who read a relation can rely on while it is rebuilt. */
export const READER_CASES: Case[] = [
  {
    folder: "view-outlives-rebuild",
    behaviour: "the views that read a table outlive its rebuild",
    databases: ["postgres", "pglite"],
  },
  {
    folder: "hook-index-every-second-run",
    behaviour: "a post-hook's `create index if not exists` leaves an index after every rebuild",
  },
  {
    folder: "matview-stale-after-index-change",
    behaviour: "a materialized view is refreshed when its indexes change",
    databases: ["postgres", "pglite"],
  },
];
