import { type Data, type DataRecord, isRecord, mappingData } from "../../python/mod.ts";

/** The fields that only a run fills in, and that manifest.json leaves out. */
const RUN_FIELDS: Readonly<Record<string, DataRecord>> = {
  model: { defer_relation: null, batch: null },
  seed: { defer_relation: null },
  snapshot: { defer_relation: null },
  function: { defer_function: null },
};

/** Returns the fields that templates see of a resource: all of dbt's, and none of Sluice's own. */
export function publicFields(resource: object): DataRecord {
  const all = resource as DataRecord;
  const fields: DataRecord = {};
  for (const key in all) if (key[0] !== "_") fields[key] = all[key];
  if ("columns" in fields) fields.columns = columnsInOrder(all);
  if (!("raw_code" in fields)) return fields;
  fields.config_call_dict ??= {};
  fields.unrendered_config_call_dict = all._written_calls ?? {};
  const unset = RUN_FIELDS[fields.resource_type as string];
  for (const key in unset) fields[key] ??= null;
  return fields;
}

/** Returns a resource's `columns` as a mapping that keeps the order in which they are written. */
function columnsInOrder({ columns, _column_order: order }: DataRecord): Data {
  if (!order || !isRecord(columns)) return columns;
  const names = new Set([...order as string[], ...Object.keys(columns)]);
  return mappingData(Array.from(names, (name) => [name, columns[name]]));
}
