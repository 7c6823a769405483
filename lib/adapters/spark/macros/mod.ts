import columns from "./columns.sql" with { type: "text" };
import comments from "./comments.sql" with { type: "text" };
import expressions from "./expressions.sql" with { type: "text" };
import formats from "./formats.sql" with { type: "text" };
import grants from "./grants.sql" with { type: "text" };
import incremental from "./incremental.sql" with { type: "text" };
import metadata from "./metadata.sql" with { type: "text" };
import relations from "./relations.sql" with { type: "text" };
import seeds from "./seeds.sql" with { type: "text" };
import snapshots from "./snapshots.sql" with { type: "text" };
import time from "./time.sql" with { type: "text" };

/** The source text of the macros for Spark, by path. */
export const FILES: Record<string, string> = {
  "macros/columns.sql": columns,
  "macros/comments.sql": comments,
  "macros/expressions.sql": expressions,
  "macros/formats.sql": formats,
  "macros/grants.sql": grants,
  "macros/incremental.sql": incremental,
  "macros/metadata.sql": metadata,
  "macros/relations.sql": relations,
  "macros/seeds.sql": seeds,
  "macros/snapshots.sql": snapshots,
  "macros/time.sql": time,
};
