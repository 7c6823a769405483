/**
 * The built-in macros and materializations, which projects know as the package `dbt`.
 *
 * Public names and parameters are dbt's, so that projects can call and override them. Macros whose
 * names start with `sluice_` are private to this package and to the adapters'.
 *
 * @module
 */

import coreDates from "./core/dates.sql" with { type: "text" };
import coreHooks from "./core/hooks.sql" with { type: "text" };
import coreNaming from "./core/naming.sql" with { type: "text" };
import corePythonModels from "./core/python_models.sql" with { type: "text" };
import coreSettings from "./core/settings.sql" with { type: "text" };
import coreStatement from "./core/statement.sql" with { type: "text" };
import incrementalMaterialization from "./incremental/materialization.sql" with { type: "text" };
import incrementalMerge from "./incremental/merge.sql" with { type: "text" };
import incrementalSchemaChanges from "./incremental/schema_changes.sql" with { type: "text" };
import incrementalStrategies from "./incremental/strategies.sql" with { type: "text" };
import materializationsClone from "./materializations/clone.sql" with { type: "text" };
import materializationsFunction from "./materializations/function.sql" with { type: "text" };
import materializationsMaterializedView from "./materializations/materialized_view.sql" with {
  type: "text",
};
import materializationsSeed from "./materializations/seed.sql" with { type: "text" };
import materializationsSteps from "./materializations/steps.sql" with { type: "text" };
import materializationsTable from "./materializations/table.sql" with { type: "text" };
import materializationsView from "./materializations/view.sql" with { type: "text" };
import relationsContracts from "./relations/contracts.sql" with { type: "text" };
import relationsCreate from "./relations/create.sql" with { type: "text" };
import relationsDrop from "./relations/drop.sql" with { type: "text" };
import relationsNames from "./relations/names.sql" with { type: "text" };
import relationsRename from "./relations/rename.sql" with { type: "text" };
import relationsReplace from "./relations/replace.sql" with { type: "text" };
import relationsStrict from "./relations/strict.sql" with { type: "text" };
import snapshotsChanges from "./snapshots/changes.sql" with { type: "text" };
import snapshotsColumns from "./snapshots/columns.sql" with { type: "text" };
import snapshotsMaterialization from "./snapshots/materialization.sql" with { type: "text" };
import snapshotsMerge from "./snapshots/merge.sql" with { type: "text" };
import snapshotsStrategies from "./snapshots/strategies.sql" with { type: "text" };
import snapshotsTime from "./snapshots/time.sql" with { type: "text" };
import sqlAggregates from "./sql/aggregates.sql" with { type: "text" };
import sqlArrays from "./sql/arrays.sql" with { type: "text" };
import sqlLimit from "./sql/limit.sql" with { type: "text" };
import sqlOperators from "./sql/operators.sql" with { type: "text" };
import sqlSeries from "./sql/series.sql" with { type: "text" };
import sqlText from "./sql/text.sql" with { type: "text" };
import sqlTime from "./sql/time.sql" with { type: "text" };
import sqlTypes from "./sql/types.sql" with { type: "text" };
import testsFixtures from "./tests/fixtures.sql" with { type: "text" };
import testsGeneric from "./tests/generic.sql" with { type: "text" };
import testsMaterialization from "./tests/materialization.sql" with { type: "text" };
import testsUnit from "./tests/unit.sql" with { type: "text" };
import warehouseColumns from "./warehouse/columns.sql" with { type: "text" };
import warehouseComments from "./warehouse/comments.sql" with { type: "text" };
import warehouseFreshness from "./warehouse/freshness.sql" with { type: "text" };
import warehouseGrants from "./warehouse/grants.sql" with { type: "text" };
import warehouseIndexes from "./warehouse/indexes.sql" with { type: "text" };
import warehouseMetadata from "./warehouse/metadata.sql" with { type: "text" };
import warehouseSchemas from "./warehouse/schemas.sql" with { type: "text" };

/** The source text of the built-in macros, by path. */
export const BUILTIN_MACROS: { package: "dbt"; files: Record<string, string> } = {
  package: "dbt",
  files: {
    "macros/core/dates.sql": coreDates,
    "macros/core/hooks.sql": coreHooks,
    "macros/core/naming.sql": coreNaming,
    "macros/core/python_models.sql": corePythonModels,
    "macros/core/settings.sql": coreSettings,
    "macros/core/statement.sql": coreStatement,
    "macros/incremental/materialization.sql": incrementalMaterialization,
    "macros/incremental/merge.sql": incrementalMerge,
    "macros/incremental/schema_changes.sql": incrementalSchemaChanges,
    "macros/incremental/strategies.sql": incrementalStrategies,
    "macros/materializations/clone.sql": materializationsClone,
    "macros/materializations/function.sql": materializationsFunction,
    "macros/materializations/materialized_view.sql": materializationsMaterializedView,
    "macros/materializations/seed.sql": materializationsSeed,
    "macros/materializations/steps.sql": materializationsSteps,
    "macros/materializations/table.sql": materializationsTable,
    "macros/materializations/view.sql": materializationsView,
    "macros/relations/contracts.sql": relationsContracts,
    "macros/relations/create.sql": relationsCreate,
    "macros/relations/drop.sql": relationsDrop,
    "macros/relations/names.sql": relationsNames,
    "macros/relations/rename.sql": relationsRename,
    "macros/relations/replace.sql": relationsReplace,
    "macros/relations/strict.sql": relationsStrict,
    "macros/snapshots/changes.sql": snapshotsChanges,
    "macros/snapshots/columns.sql": snapshotsColumns,
    "macros/snapshots/materialization.sql": snapshotsMaterialization,
    "macros/snapshots/merge.sql": snapshotsMerge,
    "macros/snapshots/strategies.sql": snapshotsStrategies,
    "macros/snapshots/time.sql": snapshotsTime,
    "macros/sql/aggregates.sql": sqlAggregates,
    "macros/sql/arrays.sql": sqlArrays,
    "macros/sql/limit.sql": sqlLimit,
    "macros/sql/operators.sql": sqlOperators,
    "macros/sql/series.sql": sqlSeries,
    "macros/sql/text.sql": sqlText,
    "macros/sql/time.sql": sqlTime,
    "macros/sql/types.sql": sqlTypes,
    "macros/tests/fixtures.sql": testsFixtures,
    "macros/tests/generic.sql": testsGeneric,
    "macros/tests/materialization.sql": testsMaterialization,
    "macros/tests/unit.sql": testsUnit,
    "macros/warehouse/columns.sql": warehouseColumns,
    "macros/warehouse/comments.sql": warehouseComments,
    "macros/warehouse/freshness.sql": warehouseFreshness,
    "macros/warehouse/grants.sql": warehouseGrants,
    "macros/warehouse/indexes.sql": warehouseIndexes,
    "macros/warehouse/metadata.sql": warehouseMetadata,
    "macros/warehouse/schemas.sql": warehouseSchemas,
  },
};
