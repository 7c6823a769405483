import {
  type Filter,
  type FreshnessAge,
  type GraphMember,
  inputMetricsOf,
  isGenericTest,
  type Macro,
  type Metric,
  type Owner,
  type SemanticElement,
  type TimeWindow,
} from "../manifest/mod.ts";
import { type Data, toJson } from "../python/mod.ts";
import { macroDetails } from "./macro_details.ts";
import { constraintText } from "./overlay_columns.ts";
import type { Details, DetailTable, Fact } from "./site_data.ts";

/** A resource that has a page. */
export type Paged = Exclude<GraphMember, { resource_type: "sql_operation" }> | Macro;

type Row = DetailTable["rows"][number];
type Shown = string | number | null | undefined | false;

const DETAILS: {
  [Type in Paged["resource_type"]]?: (resource: Extract<Paged, { resource_type: Type }>) => Details;
} = {
  model: (model) => ({
    facts: facts(
      ["Access", model.access],
      ["Group", model.group],
      ["Version", model.version !== null && versionText(model.version, model.latest_version)],
      ["Contract", model.contract.enforced && "enforced"],
      ["Deprecation date", model.deprecation_date?.slice(0, 10)],
      ["Primary key", model.primary_key.join(", "), "code"],
      ...model.constraints.filter(({ columns }) => columns.length === 0)
        .map((constraint): FactRow => ["Constraint", constraintText(constraint), "code"]),
    ),
  }),
  snapshot: ({ config }) => ({
    facts: facts(
      ["Strategy", config.strategy],
      ["Unique key", listText(config.unique_key), "code"],
      ["Updated at", config.updated_at, "code"],
      ["Checked columns", listText(config.check_cols), "code"],
    ),
  }),
  source: (source) => ({
    facts: facts(
      ["Loader", source.loader],
      ["Load time from", source.loaded_at_field ?? source.loaded_at_query, "code"],
      ["Warn after", ageText(source.freshness?.warn_after)],
      ["Error after", ageText(source.freshness?.error_after)],
    ),
  }),
  test: (test) => ({
    facts: facts(
      ["Kind", isGenericTest(test) ? "generic" : "singular"],
      ["Severity", test.config.severity.toLowerCase()],
      ["Where", test.config.where, "code"],
      ...Object.entries(isGenericTest(test) ? test.test_metadata.kwargs : {})
        .filter(([name]) => name !== "model" && name !== "column_name")
        .map(([name, value]): FactRow => [name, dataText(value), "code"]),
    ),
  }),
  unit_test: ({ given, expect }) => ({
    tables: [
      ...given.map(({ input, rows }) => fixtureTable(`Given ${input}`, rows)),
      fixtureTable("Expect", expect.rows),
    ],
  }),
  exposure: (exposure) => ({
    facts: facts(
      ["Label", exposure.label],
      ["Type", exposure.type],
      ["Maturity", exposure.maturity],
      ["Owner", ownerText(exposure.owner)],
      ["URL", exposure.url, "url"],
    ),
  }),
  metric: metricDetails,
  semantic_model: (model) => ({
    facts: facts(
      ["Label", model.label],
      ["Primary entity", model.primary_entity, "code"],
      ["Time dimension", model.defaults?.agg_time_dimension, "code"],
    ),
    tables: [
      elementTable("Entities", "Type", model.entities, ({ type }) => type),
      elementTable("Dimensions", "Type", model.dimensions, ({ type }) => type),
      elementTable("Measures", "Aggregation", model.measures, ({ agg }) => agg),
    ],
  }),
  saved_query: ({ label, query_params: query, exports }) => ({
    facts: facts(
      ["Label", label],
      ["Metrics", listText(query.metrics), "code"],
      ["Group by", listText(query.group_by), "code"],
      ["Where", filterText(query.where), "code"],
      ["Order by", listText(query.order_by), "code"],
      ["Limit", query.limit],
    ),
    tables: [{
      title: "Exports",
      headings: ["As"],
      rows: exports.map(({ name, config }) => row(name, [config.export_as])),
    }],
  }),
  function: ({ name, arguments: list, returns, config }) => ({
    signature: `${name}(${
      list.map((it) => `${it.name} ${it.data_type}`).join(", ")
    }) -> ${returns.data_type}`,
    facts: facts(["Type", config.type], ["Volatility", config.volatility]),
    tables: [{
      title: "Arguments",
      headings: ["Type"],
      rows: list.map((it) => row(it.name, [it.data_type], it.description)),
    }],
  }),
  macro: macroDetails,
};

/** Returns what a resource's page shows because of its type. */
export function detailsOf(resource: Paged): Details {
  const details = DETAILS[resource.resource_type]?.(resource as never) ?? {};
  const tables = details.tables?.filter(({ rows }) => rows.length > 0);
  return { ...details, tables: tables?.length ? tables : undefined };
}

/** Names a person or a team, with any addresses. */
export function ownerText({ name, email }: Owner): string {
  const addresses = listText(email);
  return name && addresses ? `${name} (${addresses})` : name ?? addresses;
}

function metricDetails(metric: Metric): Details {
  const { type_params: params } = metric;
  const { conversion_type_params: conversion, cumulative_type_params: cumulative } = params;
  const inputs = inputMetricsOf(metric);
  return {
    facts: facts(
      ["Label", metric.label],
      ["Type", metric.type],
      ["Measure", params.measure?.name, "code"],
      [
        "Expression",
        metric.type === "ratio" ? inputs.map(nameOf).join(" / ") : params.expr,
        "code",
      ],
      ["Aggregation", params.metric_aggregation_params?.agg],
      ["Input metric", cumulative?.metric?.name, "code"],
      ["Base measure", conversion?.base_measure?.name, "code"],
      ["Conversion measure", conversion?.conversion_measure?.name, "code"],
      ["Base metric", conversion?.base_metric?.name, "code"],
      ["Conversion metric", conversion?.conversion_metric?.name, "code"],
      ["Entity", conversion?.entity, "code"],
      ["Window", windowText(conversion?.window ?? cumulative?.window ?? params.window)],
      ["Grain to date", cumulative?.grain_to_date ?? params.grain_to_date],
      ["Time grain", metric.time_granularity],
      ["Filter", filterText(metric.filter), "code"],
    ),
    tables: [{
      title: "Input metrics",
      headings: ["Alias", "Offset", "Filter"],
      rows: inputs.map(({ name, alias, offset_window, offset_to_grain, filter }) =>
        row(name, [alias, windowText(offset_window) || offset_to_grain, filterText(filter)])
      ),
    }],
  };
}

type FactRow = [label: string, value: Shown, as?: Fact["as"]];

function facts(...rows: FactRow[]): Fact[] {
  return rows.filter(([, value]) => value || value === 0)
    .map(([label, value, as]) => ({ label, value: String(value), as }));
}

function row(name: string, cells: Shown[], description?: string | null): Row {
  return { name, cells: cells.map((cell) => String(cell || "")), description: description ?? "" };
}

function elementTable<Element extends SemanticElement>(
  title: string,
  heading: string,
  elements: Element[],
  kindOf: (element: Element) => string,
): DetailTable {
  const rows = elements.map((it) => row(it.name, [kindOf(it), it.expr], it.description));
  return { title, headings: [heading, "Expression"], rows };
}

function fixtureTable(title: string, fixture: string | Record<string, Data>[] | null): DetailTable {
  if (typeof fixture === "string") return { title, headings: ["SQL"], rows: [row("", [fixture])] };
  const headings = [...new Set((fixture ?? []).flatMap(Object.keys))];
  const rows = (fixture ?? []).map((cells) =>
    row("", headings.map((name) => name in cells && dataText(cells[name])))
  );
  return { title, headings, rows };
}

function nameOf({ name }: { name: string }): string {
  return name;
}

function dataText(data: Data): string {
  return typeof data === "string" ? data : toJson(data).replace(/^"(.*)"$/s, "$1");
}

function listText(items: string | readonly string[] | null): string {
  return [items ?? []].flat().join(", ");
}

function versionText(version: string | number, latest: string | number | null): string {
  return String(version) === String(latest)
    ? `${version} (latest)`
    : `${version} (latest: ${latest})`;
}

function periodText(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

function ageText(age: FreshnessAge | null | undefined): Shown {
  return age?.period && age.count !== null && periodText(age.count, age.period);
}

function windowText(window: TimeWindow | null | undefined): Shown {
  return window && periodText(window.count, window.granularity);
}

function filterText(filter: Filter | null): Shown {
  return filter?.where_filters.map((each) => each.where_sql_template.trim()).join(" and ");
}
