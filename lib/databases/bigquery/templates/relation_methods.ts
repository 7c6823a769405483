import {
  type AdapterHost,
  ask,
  type CachedRelation,
  COMMON_METHODS,
  expectRelation,
  field,
  foundRelation,
  type Methods,
  optionalText,
} from "../../../adapters/template/mod.ts";
import {
  type DataRecord,
  equals,
  methodTable,
  NO_KWARGS,
  toData,
  toStr,
  toValue,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import {
  datasetPath,
  type Path,
  tablePath,
  type TableReference,
  type TableResource,
} from "../rest/resources.ts";
import {
  amend,
  askDriver,
  bare,
  findTable,
  readResource,
  referenceOf,
  referenceTo,
} from "./driver_calls.ts";
import { jobSettings } from "./job_settings.ts";
import { ExistingView } from "./materialized_view.ts";
import { clusterColumns, parsePartition, samePartitions } from "./partition.ts";
import { tableObject } from "./table_object.ts";

const TYPES: Record<string, string> = {
  TABLE: "table",
  VIEW: "view",
  MATERIALIZED_VIEW: "materialized_view",
};
const DISPOSITIONS: Record<string, string> = {
  table: "WRITE_TRUNCATE",
  incremental: "WRITE_APPEND",
};

/** Returns the address of a relation's dataset. */
function datasetOf(host: AdapterHost, relation: Value): Path {
  const { projectId, datasetId } = referenceOf(host, relation);
  return datasetPath(projectId, datasetId);
}

/** Returns a table or a routine as the relation cache holds it. Procedures are no relations. */
function cached(resource: DataRecord): CachedRelation[] {
  if (resource.routineType === "PROCEDURE") return [];
  const name = (resource.tableReference ?? resource.routineReference) as Record<string, string>;
  const type = name.routineId ? "function" : TYPES[`${resource.type}`] ?? "external";
  return [{
    database: name.projectId,
    schema: name.datasetId,
    identifier: name.tableId ?? name.routineId,
    type,
  }];
}

/** Returns the tables, views and functions of a dataset. */
export function listRelations(host: AdapterHost, schema: Value): CachedRelation[] {
  const paths = ["tables", "routines"].map((kind) => [...datasetOf(host, schema), kind]);
  return askDriver(host, "list", { paths, orForbidden: true }).flatMap((items) => items ?? [])
    .flatMap(cached);
}

/** Returns the datasets of a project. */
export function listSchemas(host: AdapterHost, project: string | null): string[] {
  const paths = [["projects", bare(project ?? host.database), "datasets"]];
  const [datasets] = askDriver(host, "list", { paths });
  return (datasets ?? []).map(({ datasetReference }) =>
    `${(datasetReference as DataRecord).datasetId}`
  );
}

function routinePath(name: TableReference): Path {
  return tablePath(name).with(-2, "routines");
}

function copy(
  host: AdapterHost,
  sources: Value[],
  destination: Value,
  writeDisposition: string,
): void {
  const sourceTables = sources.map((source) => referenceOf(host, source));
  const job = { sourceTables, destinationTable: referenceOf(host, destination), writeDisposition };
  askDriver(host, "copy", { copy: job, settings: jobSettings(host) });
}

/** The methods that find, copy and drop datasets and tables. They call the API, and run no SQL. */
export const RELATION_METHODS: Methods = methodTable<AdapterHost>({
  // A source's dataset may hold many thousands of tables, or may not be listed at all.
  "get_relation(database, schema, identifier)"(
    host,
    database: Value,
    schema: Value,
    identifier: Value,
  ) {
    const name = referenceTo(host, database, schema, identifier);
    const search = { database: name.projectId, schema: name.datasetId, identifier: name.tableId };
    if (!name.datasetId) return null;
    if (!name.tableId || ask(host, "cachedRelations", search)) {
      return COMMON_METHODS.get("get_relation")!(
        host,
        [name.projectId, schema, identifier],
        NO_KWARGS,
      );
    }
    const found = findTable(host, name) as DataRecord | null ??
      askDriver(host, "get", { paths: [routinePath(name)] })[0];
    return (found ? cached(found) : []).map((each) => foundRelation(host, each))[0] ?? null;
  },
  "check_schema_exists(database, schema)"(host, database: Value, schema: Value) {
    const { projectId, datasetId } = referenceTo(host, database, schema, null);
    const paths = [[...datasetPath(projectId, datasetId), "tables"]];
    return askDriver(host, "get", { paths, query: { maxResults: 1 } })[0] !== null;
  },
  "drop_schema(relation)"(host, relation: Value) {
    askDriver(host, "delete", { path: datasetOf(host, relation), query: { deleteContents: true } });
    return ask(host, "cacheDropSchema", expectRelation(relation, "The schema to drop").cached);
  },
  "drop_relation(relation)"(host, given: Value) {
    const relation = expectRelation(given, "What is dropped").cached;
    const address = relation.type === "function" ? routinePath : tablePath;
    askDriver(host, "delete", { path: address(referenceOf(host, given)) });
    return ask(host, "cacheDrop", { relation });
  },
  "rename_relation(from_relation, to_relation)"(host, from: Value, to: Value) {
    const path = tablePath(referenceOf(host, from));
    if (
      readResource<TableResource>(host, path).type === "VIEW" || toStr(field(to, "type")) === "view"
    ) {
      throw valueError(
        `Cannot rename ${toStr(from)}: BigQuery renames no views`,
        "Create it again under the new name.",
      );
    }
    copy(host, [from], to, "WRITE_EMPTY");
    askDriver(host, "delete", { path });
    return COMMON_METHODS.get("cache_renamed")!(host, [from, to], NO_KWARGS) && null;
  },
  "copy_table(source, destination, materialization)"(
    host,
    source: Value,
    destination: Value,
    kind: Value,
  ) {
    if (!Object.hasOwn(DISPOSITIONS, toStr(kind))) {
      throw valueError(
        `"copy_materialization" cannot be "${toStr(kind)}"`,
        'Use "table" or "incremental".',
      );
    }
    copy(host, Array.isArray(source) ? source : [source], destination, DISPOSITIONS[toStr(kind)]);
    return `COPY TABLE with materialization: ${toStr(kind)}`;
  },
  "is_replaceable(relation, conf_partition, conf_cluster)"(
    host,
    relation: Value,
    partition: Value,
    cluster: Value,
  ) {
    const table = findTable(host, referenceOf(host, relation));
    return !table || samePartitions(table, parsePartition(partition)) &&
        equals(table.clustering?.fields ?? [], clusterColumns(cluster));
  },
  "get_bq_table(relation)"(host, relation: Value) {
    const table = findTable(host, referenceOf(host, relation));
    return table && tableObject(table);
  },
  "describe_relation(relation)"(host, relation: Value) {
    if (toStr(field(relation, "type")) !== "materialized_view") {
      throw valueError(
        "describe_relation() takes only a materialized view",
        "Use adapter.get_bq_table().",
      );
    }
    const table = findTable(host, referenceOf(host, relation));
    return table && new ExistingView(table);
  },
  "get_dataset_location(relation)": (host, relation: Value) =>
    readResource<{ location?: string }>(host, datasetOf(host, relation)).location ?? null,
  "grant_access_to(entity, entity_type, role, grant_target_dict)"(
    host,
    entity: Value,
    kind: Value,
    role: Value,
    target: Value,
  ) {
    const [project, dataset] = ["project", "dataset"].map((key) =>
      optionalText(field(target, key))
    );
    if (!project || !dataset) {
      throw valueError('Each item of "grant_access_to" needs a "project" and a "dataset"');
    }
    const key = toStr(kind);
    const holder = kind === "view" ? referenceOf(host, entity) : toData(entity);
    const entry = { role: optionalText(role), [key]: holder };
    const isSame = (held: DataRecord) =>
      (held.role ?? null) === entry.role && equals(toValue(held[key] ?? null), toValue(holder));
    amend<{ etag?: string; access?: DataRecord[] }>(
      host,
      datasetPath(project, dataset),
      ({ access = [] }) => access.some(isSame) ? undefined : { access: [...access, entry] },
    );
    return null;
  },
});
