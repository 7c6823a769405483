import { timestampData } from "../../../adapters/mod.ts";
import { Namespace, toValue, type Value } from "../../../python/mod.ts";
import type { Field, TableResource } from "../rest/resources.ts";

/** Returns one of the API's times, which are milliseconds since 1970. */
export function timeOf(milliseconds: string | number | undefined): Value {
  if (milliseconds === undefined) return null;
  return toValue(timestampData(new Date(Number(milliseconds)).toISOString().replace("Z", "+00")));
}

const numberOf = (text: string | undefined): Value => text === undefined ? null : Number(text);

function fieldObject(
  { name, type, mode = "NULLABLE", description = null, fields = [] }: Field,
): Value {
  return new Namespace("SchemaField", {
    name,
    field_type: type,
    mode,
    description,
    fields: fields.map(fieldObject),
  });
}

/** Returns a table under the names that Google's Python client gives its properties. */
export function tableObject(table: TableResource): Value {
  const { tableReference: name, timePartitioning: byTime, rangePartitioning: byRange } = table;
  const bounds = Object.entries(byRange?.range ?? {}).map(([bound, text]) => [bound, Number(text)]);
  return new Namespace("Table", {
    project: name.projectId,
    dataset_id: name.datasetId,
    table_id: name.tableId,
    full_table_id: `${name.projectId}:${name.datasetId}.${name.tableId}`,
    table_type: table.type ?? null,
    location: table.location ?? null,
    description: table.description ?? null,
    labels: toValue(table.labels ?? {}),
    schema: (table.schema?.fields ?? []).map(fieldObject),
    num_rows: numberOf(table.numRows),
    num_bytes: numberOf(table.numBytes),
    created: timeOf(table.creationTime),
    modified: timeOf(table.lastModifiedTime),
    expires: timeOf(table.expirationTime),
    view_query: table.view?.query ?? null,
    clustering_fields: table.clustering?.fields ?? null,
    require_partition_filter: table.requirePartitionFilter ?? null,
    partitioning_type: byTime?.type ?? null,
    time_partitioning: byTime
      ? new Namespace("TimePartitioning", {
        type_: byTime.type ?? null,
        field: byTime.field ?? null,
        expiration_ms: numberOf(byTime.expirationMs),
      })
      : null,
    range_partitioning: byRange
      ? new Namespace("RangePartitioning", {
        field: byRange.field,
        range_: new Namespace("PartitionRange", Object.fromEntries(bounds)),
      })
      : null,
  });
}
