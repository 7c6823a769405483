import catalog from "./catalog.sql" with { type: "text" };
import columns from "./columns.sql" with { type: "text" };
import comments from "./comments.sql" with { type: "text" };
import expressions from "./expressions.sql" with { type: "text" };
import externalFiles from "./external_files.sql" with { type: "text" };
import externalTables from "./external_tables.sql" with { type: "text" };
import foreignKeys from "./foreign_keys.sql" with { type: "text" };
import materializations from "./materializations.sql" with { type: "text" };
import merge from "./merge.sql" with { type: "text" };
import mergeSettings from "./merge_settings.sql" with { type: "text" };
import relations from "./relations.sql" with { type: "text" };
import schemas from "./schemas.sql" with { type: "text" };
import seeds from "./seeds.sql" with { type: "text" };
import strategies from "./strategies.sql" with { type: "text" };
import tables from "./tables.sql" with { type: "text" };
import time from "./time.sql" with { type: "text" };

/** The source text of the macros for DuckDB, by path. */
export const FILES: Record<string, string> = {
  "macros/catalog.sql": catalog,
  "macros/columns.sql": columns,
  "macros/comments.sql": comments,
  "macros/expressions.sql": expressions,
  "macros/external_files.sql": externalFiles,
  "macros/external_tables.sql": externalTables,
  "macros/foreign_keys.sql": foreignKeys,
  "macros/materializations.sql": materializations,
  "macros/merge.sql": merge,
  "macros/merge_settings.sql": mergeSettings,
  "macros/relations.sql": relations,
  "macros/schemas.sql": schemas,
  "macros/seeds.sql": seeds,
  "macros/strategies.sql": strategies,
  "macros/tables.sql": tables,
  "macros/time.sql": time,
};
