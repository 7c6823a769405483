import type { TemplateHalf } from "../../../adapters/template/mod.ts";
import { DatabricksColumn } from "./column.ts";
import { listRelations, METHODS } from "./methods.ts";
import { withPlacement } from "./placement.ts";
import { DatabricksRelation } from "./relation.ts";
import { STORAGE_METHODS } from "./storage_methods.ts";

/** What Databricks adds to templates. */
export const TEMPLATES: TemplateHalf = {
  methods: new Map([...METHODS, ...STORAGE_METHODS]),
  Relation: DatabricksRelation,
  relationTypes: {
    StreamingTable: "streaming_table",
    MetricView: "metric_view",
    Foreign: "foreign",
  },
  relationFields: { provider: null, owner: null, databricks_table_type: null, temporary: false },
  Column: DatabricksColumn,
  listRelations,
  aroundMaterialization: withPlacement,
};
