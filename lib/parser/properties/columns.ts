import type { ColumnConstraint, ColumnInfo, ModelConstraint } from "../../manifest/mod.ts";
import { type Data, type DataRecord, entriesOf } from "../../python/mod.ts";
import { asList, update } from "../config/merge_config.ts";
import { below, type Origin } from "../origin.ts";
import { type EntryReader, fieldsOf } from "./entry_reader.ts";
import { readTests, type TestSpec } from "./test_spec.ts";

/** A description in YAML is a template. One from a docs block in SQL is finished Markdown. */
export type Description = string | { markdown: string };

/** What is said of one column. Only what is written is set, so that the rest can be inherited. */
export interface ColumnProperties {
  name: string;
  description?: Description;
  data_type?: string;
  meta?: Data;
  tags?: string[];
  quote?: boolean;
  granularity?: string;
  constraints?: ColumnConstraint[];
  tests?: TestSpec[];
  /** Keys that mean nothing to the parser. Templates can read them. */
  extra?: DataRecord;
  origin: Origin;
}

type WrittenColumn = Pick<ColumnProperties, "name" | "data_type" | "quote" | "granularity"> & {
  description?: string;
  meta?: Data;
  tags?: string[];
  config?: DataRecord;
};

const CONSTRAINT_TYPES: Data[] = "not_null unique primary_key foreign_key check custom".split(" ");

const KNOWN_KEYS = new Set(
  "name description data_type meta tags quote granularity constraints config docs tests data_tests"
    .split(" "),
);

/** Reads the `columns` of an entry or version, without a version's `include` element. */
export function readColumns(
  reader: EntryReader,
  owner: DataRecord,
  origin: Origin,
): ColumnProperties[] {
  return ((owner.columns ?? []) as DataRecord[]).flatMap((column, at) =>
    "name" in column ? [readColumn(reader, column, below(origin, "columns", at))] : []
  );
}

export function readColumn(
  reader: EntryReader,
  data: DataRecord,
  origin: Origin,
): ColumnProperties {
  const { name, config, meta, tags, ...written } = fieldsOf<WrittenColumn>(data);
  const extra = Object.entries(data).filter(([key]) => !KNOWN_KEYS.has(key));
  const allTags = [...tags ?? [], ...asList(config?.tags ?? null) as string[]];
  return {
    name,
    description: written.description,
    data_type: written.data_type,
    meta: entriesOf(config?.meta) ? update(meta ?? null, config!.meta, "meta") : meta,
    tags: allTags.length > 0 ? [...new Set(allTags)] : undefined,
    quote: written.quote,
    granularity: written.granularity,
    constraints: readConstraints(reader, data, origin, columnConstraint),
    tests: readTests(reader, data, origin, name),
    extra: extra.length > 0 ? Object.fromEntries(extra) : undefined,
    origin,
  };
}

/** Reads the `constraints` of a column, an entry or a version. */
export function readConstraints<Constraint>(
  reader: EntryReader,
  owner: DataRecord,
  origin: Origin,
  read: (data: DataRecord) => Constraint,
): Constraint[] | undefined {
  return (owner.constraints as DataRecord[] | null)?.map((data, at) => {
    if (CONSTRAINT_TYPES.includes(data.type)) return read(data);
    const message = `A constraint's "type" must be one of ${CONSTRAINT_TYPES.join(", ")}`;
    return reader.fail(below(origin, "constraints", at), message);
  });
}

function columnConstraint(data: DataRecord): ColumnConstraint {
  const given = data as Partial<ColumnConstraint>;
  return {
    type: given.type!,
    name: given.name ?? null,
    expression: given.expression ?? null,
    warn_unenforced: given.warn_unenforced ?? true,
    warn_unsupported: given.warn_unsupported ?? true,
    to: given.to ?? null,
    to_columns: asList(data.to_columns ?? null).map(String),
  };
}

export function modelConstraint(data: DataRecord): ModelConstraint {
  return { ...columnConstraint(data), columns: asList(data.columns ?? null).map(String) };
}

/** Returns columns as the manifest holds them. Of two with one name, the later counts. */
export function columnInfos(
  columns: readonly ColumnProperties[],
  describe: (
    description: Description | undefined,
    origin: Origin,
  ) => Pick<ColumnInfo, "description" | "doc_blocks">,
): Record<string, ColumnInfo> {
  return Object.fromEntries(columns.map((column) => {
    const { description, doc_blocks } = describe(column.description, column.origin);
    const meta = column.meta as DataRecord ?? {};
    const tags = column.tags ?? [];
    const info: ColumnInfo = {
      name: column.name,
      description,
      meta,
      data_type: column.data_type ?? null,
      constraints: column.constraints ?? [],
      quote: column.quote ?? null,
      config: { meta, tags },
      tags,
      granularity: column.granularity ?? null,
      doc_blocks,
    };
    return [column.name, column.extra ? { ...info, ...column.extra, doc_blocks } : info];
  }));
}
