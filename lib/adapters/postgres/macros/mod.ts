import catalog from "./catalog.sql" with { type: "text" };
import columns from "./columns.sql" with { type: "text" };
import comments from "./comments.sql" with { type: "text" };
import expressions from "./expressions.sql" with { type: "text" };
import functions from "./functions.sql" with { type: "text" };
import indexes from "./indexes.sql" with { type: "text" };
import materializedViews from "./materialized_views.sql" with { type: "text" };
import metadata from "./metadata.sql" with { type: "text" };
import relations from "./relations.sql" with { type: "text" };
import schemas from "./schemas.sql" with { type: "text" };
import strategies from "./strategies.sql" with { type: "text" };
import time from "./time.sql" with { type: "text" };

/** The source text of the macros for Postgres, by path. */
export const FILES: Record<string, string> = {
  "macros/catalog.sql": catalog,
  "macros/columns.sql": columns,
  "macros/comments.sql": comments,
  "macros/expressions.sql": expressions,
  "macros/functions.sql": functions,
  "macros/indexes.sql": indexes,
  "macros/materialized_views.sql": materializedViews,
  "macros/metadata.sql": metadata,
  "macros/relations.sql": relations,
  "macros/schemas.sql": schemas,
  "macros/strategies.sql": strategies,
  "macros/time.sql": time,
};
