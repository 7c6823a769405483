import { giving, type TemplateHalf } from "../../../adapters/template/mod.ts";
import { Dict } from "../../../python/mod.ts";
import { CATALOG_METHODS, NATIVE_FORMAT } from "./catalogs.ts";
import { SnowflakeColumn } from "./column.ts";
import { COLUMN_METHODS } from "./column_methods.ts";
import { LISTING_METHODS, listRelations, listSchemas } from "./listings.ts";
import { PROCEDURE_METHODS } from "./procedures.ts";
import { SnowflakeRelation } from "./relation.ts";
import { onOwnWarehouse } from "./warehouse_switch.ts";

/** What Snowflake adds to templates. */
export const TEMPLATES: TemplateHalf = {
  methods: new Map([
    ...CATALOG_METHODS,
    ...COLUMN_METHODS,
    ...LISTING_METHODS,
    ...PROCEDURE_METHODS,
  ]),
  standIns: new Map([
    ...giving(() => new Dict(), "describe_dynamic_table describe_interactive_table"),
    ...giving(() => [], "glue_column_definitions"),
    ...giving(() => null, "submit_python_job"),
  ]),
  Relation: SnowflakeRelation,
  relationTypes: { DynamicTable: "dynamic_table", InteractiveTable: "interactive_table" },
  relationFields: { table_format: NATIVE_FORMAT },
  Column: SnowflakeColumn,
  listSchemas,
  listRelations,
  aroundMaterialization: onOwnWarehouse,
};
