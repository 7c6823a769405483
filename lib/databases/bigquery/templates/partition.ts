import { field, isAbsent, optionalText } from "../../../adapters/template/mod.ts";
import {
  Dict,
  isMapping,
  isTruthy,
  type Method,
  methodTable,
  type Optional,
  PyObject,
  toList,
  toRepr,
  toStr,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import type { TableResource } from "../rest/resources.ts";

const BOUNDS = ["start", "end", "interval"] as const;
const INGESTION_TIME = "_PARTITIONTIME";

/** A `partition_by` config. Its texts are in lower case. */
class Partition extends PyObject {
  readonly typeName = "PartitionConfig";
  readonly column: string;
  readonly type: string;
  readonly granularity: string;
  readonly range: Value;
  readonly byIngestion: boolean;
  readonly #settings: Dict;

  constructor(given: Value) {
    super();
    const text = (name: string) => optionalText(field(given, name))?.toLowerCase();
    this.column = text("field") ?? "";
    this.type = text("data_type") ?? "date";
    this.granularity = text("granularity") ?? "day";
    this.range = field(given, "range");
    this.byIngestion = isTruthy(field(given, "time_ingestion_partitioning"));
    this.#settings = Dict.of({
      field: this.column,
      data_type: this.type,
      granularity: this.granularity,
      range: this.range,
      time_ingestion_partitioning: this.byIngestion,
      copy_partitions: isTruthy(field(given, "copy_partitions")),
    });
  }

  /** Whether a partition holds more than one value of the column's time. */
  get isTruncated(): boolean {
    return this.type !== "int64" && (this.type !== "date" || this.granularity !== "day");
  }

  /** The pseudo-column that a table partitioned by ingestion time is read by. */
  get ingestionColumn(): string {
    return this.type === "date" ? "_PARTITIONDATE" : INGESTION_TIME;
  }

  /** Returns what `partition by` takes. */
  render(alias: Optional): string {
    const name = this.byIngestion ? this.ingestionColumn : this.column;
    const column = isTruthy(alias) ? `${toStr(alias!)}.${name}` : name;
    return this.isTruncated ? `${this.type}_trunc(${column}, ${this.granularity})` : column;
  }

  /** Returns the SQL for the first value of a row's partition. */
  start(alias: Optional): string {
    const sql = this.render(alias);
    if (this.type !== "int64") return this.isTruncated || this.byIngestion ? sql : `date(${sql})`;
    const [start, , interval] = BOUNDS.map((bound) => optionalText(field(this.range, bound)));
    return (interval ?? "1") === "1" ? sql : `(${sql} - MOD(${sql} - ${start}, ${interval}))`;
  }

  /** Whether a table is partitioned by the same column in the same way. */
  describes(table: TableResource): boolean {
    const { timePartitioning: byTime, rangePartitioning: byRange } = table;
    const stored = table.schema?.fields?.find(({ name }) => name.toLowerCase() === this.column);
    if (!stored || (byTime ?? byRange)?.field?.toLowerCase() !== this.column || this.byIngestion) {
      return false;
    }
    if ((stored.type === "INTEGER") !== (this.type === "int64")) return false;
    if (byTime) return byTime.type?.toLowerCase() === this.granularity;
    return BOUNDS.every((bound) => `${byRange?.range[bound]}` === toStr(field(this.range, bound)));
  }

  override getAttr(name: string): Value | undefined {
    return this.#settings.get(name);
  }

  override findMethod(name: string): Method<Partition> | undefined {
    return METHODS.get(name);
  }

  override toRepr(): string {
    const parts = Array.from(this.#settings.entries(), ([key, value]) => `${key}=${toRepr(value)}`);
    return `${this.typeName}(${parts.join(", ")})`;
  }

  toDict(): Dict {
    return new Dict(this.#settings.entries());
  }
}

const METHODS = methodTable<Partition>({
  "render(alias?)": (self, alias: Optional) => self.render(alias),
  "render_wrapped(alias?)": (self, alias: Optional) => self.start(alias),
  "data_type_for_partition()": ({ byIngestion, type }) =>
    byIngestion && type !== "date" ? "timestamp" : type,
  "data_type_should_be_truncated()": (self) => self.isTruncated,
  "time_partitioning_field()": (self) => self.ingestionColumn,
  "insertable_time_partitioning_field()": () => INGESTION_TIME,
  "reject_partition_field_column(columns)": (self, columns: Value) =>
    toList(columns).filter((column) => toStr(field(column, "name")).toLowerCase() !== self.column),
  "to_dict(**kwargs)": (self) => self.toDict(),
});

/** Checks a `partition_by` config, which may be absent. */
export function parsePartition(given: Optional): Partition | null {
  if (given === undefined || isAbsent(given)) return null;
  if (given instanceof Partition) return given;
  if (isMapping(given) && typeof field(given, "field") === "string") return new Partition(given);
  throw valueError(
    `Cannot partition by ${toRepr(given)}`,
    `Write partition_by as in {"field": "ordered_on", "data_type": "date"}.`,
  );
}

/** Whether a table is partitioned as a config says, which may be not at all. */
export function samePartitions(table: TableResource, partition: Partition | null): boolean {
  return partition?.describes(table) ?? !(table.timePartitioning ?? table.rangePartitioning);
}

/** Returns the columns of a `cluster_by` config. */
export function clusterColumns(given: Value): string[] {
  return typeof given === "string" ? [given] : isTruthy(given) ? toList(given).map(toStr) : [];
}
