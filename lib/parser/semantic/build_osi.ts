import type { Entity, Metric, ModelNode, SemanticResource } from "../../manifest/mod.ts";
import type { Data } from "../../python/mod.ts";
import type { SemanticFile } from "../semantic_seam.ts";
import { boolean, formatKeyPath, listOf, misfitOf, oneOf, record, text } from "../shape.ts";
import { metricOf } from "./build_metric.ts";
import { buildSemanticModel } from "./build_semantic_model.ts";
import { type Entry, entryError } from "./entry.ts";
import { aggregateOf, ratioOf, unqualified } from "./osi_formula.ts";

/** A field or a metric. */
interface Computed {
  name: string;
  expression: { dialects: { dialect: string; expression: string }[] };
  description?: string;
  label?: string;
  dimension?: { is_time: boolean };
}

interface Dataset {
  name: string;
  source: string;
  description?: string;
  primary_key?: string[];
  unique_keys?: string[][];
  fields?: Computed[];
}

/** What the format calls a semantic model: several tables, their joins and their metrics. */
interface Domain {
  datasets: Dataset[];
  relationships?: { from: string; from_columns: string[] }[];
  metrics?: Computed[];
}

const needing = (...required: string[]) => ({ required });
const texts = listOf(text);
const dialect = record({ dialect: text, expression: text }, needing("dialect", "expression"));
const computed = listOf(record({
  ...{ name: text, description: text, label: text, dimension: record({ is_time: boolean }) },
  expression: record({ dialects: listOf(dialect) }, needing("dialects")),
}, needing("name", "expression")));
const dataset = record({
  ...{ name: text, source: text, description: text },
  ...{ primary_key: texts, unique_keys: listOf(texts), fields: computed },
}, needing("name", "source"));
const relationship = record({ from: text, from_columns: texts }, needing("from", "from_columns"));
const DOCUMENT = record({
  version: oneOf("0.1.0", "0.1.1"),
  semantic_model: listOf(record(
    { datasets: listOf(dataset), relationships: listOf(relationship), metrics: computed },
    needing("datasets"),
  )),
}, needing("semantic_model"));

/** Returns the semantic models and metrics of an Open Semantic Interchange document. */
export function buildOsi(
  file: SemanticFile,
  document: Data,
  models: ModelNode[],
): SemanticResource[] {
  const misfit = misfitOf(document, DOCUMENT);
  if (misfit) {
    const message = `${formatKeyPath(misfit.keyPath) || "An OSI document"} ${misfit.complaint}`;
    throw entryError({ file, keyPath: [] }, misfit.keyPath, message);
  }
  const { semantic_model: domains } = document as unknown as { semantic_model: Domain[] };
  return domains.flatMap((domain, index) => {
    const entry = (list: string, at: number): Entry => ({
      file,
      keyPath: ["semantic_model", index, list, at],
    });
    return [
      ...domain.datasets.flatMap((it, at) =>
        buildDataset(entry("datasets", at), it, domain, models)
      ),
      ...(domain.metrics ?? []).flatMap((it, at) =>
        buildFormula(entry("metrics", at), it, sqlOf(it), domain)
      ),
    ];
  });
}

function sqlOf({ expression: { dialects } }: Computed): string {
  return (dialects.find(({ dialect }) => dialect === "ANSI_SQL") ?? dialects[0])?.expression ?? "";
}

function buildDataset(
  entry: Entry,
  written: Dataset,
  domain: Domain,
  models: ModelNode[],
): SemanticResource[] {
  const { name, source, description } = written;
  const pathOf = ({ database, schema, alias }: ModelNode): string =>
    [database, schema, alias].filter(Boolean).join(".").toLowerCase();
  const model = models.find((it) => it.config.enabled && pathOf(it) === source.toLowerCase());
  if (!model) {
    const hint = "Write the relation of a model, as database.schema.name.";
    throw entryError(entry, ["source"], `No model is built as ${source}`, hint);
  }
  const joins = domain.relationships?.filter(({ from }) => from === name);
  const keys: [Entity["type"], string[] | undefined][] = [
    ["primary", written.primary_key],
    ["unique", written.unique_keys?.flat()],
    ["foreign", joins?.flatMap(({ from_columns }) => from_columns)],
  ];
  const fields = (written.fields ?? []).map((field) => ({
    ...field,
    expr: sqlOf(field) === field.name ? null : sqlOf(field),
    key: keys.find(([, names]) => names?.includes(field.name))?.[0],
  }));
  const version = model.version === model.latest_version ? "" : `, v='${model.version}'`;
  return buildSemanticModel(entry, {
    name,
    description,
    model: `ref('${model.name}'${version})`,
    entities: fields.flatMap((field) => field.key ? { ...field, type: field.key } : []),
    dimensions: fields.filter(({ key }) => !key).map((field) =>
      field.dimension?.is_time
        ? {
          ...field,
          type: "time",
          type_params: { time_granularity: "day", validity_params: null },
        }
        : { ...field, type: "categorical" }
    ),
  });
}

/** A ratio becomes three metrics, of which it is the last. */
function buildFormula(
  entry: Entry,
  { name, description }: Pick<Computed, "name" | "description">,
  sql: string,
  domain: Domain,
): Metric[] {
  const build = (
    type: Metric["type"],
    type_params: Parameters<typeof metricOf>[1]["type_params"],
  ): Metric => {
    const metric = metricOf(entry, { name, label: name, description, type, type_params }, true);
    return { ...metric, type_params: { ...metric.type_params, metrics: null }, _flat: true };
  };
  const halves = ratioOf(sql);
  if (halves) {
    const [numerator, denominator] = [`${name}_numerator`, `${name}_denominator`];
    return [
      ...[numerator, denominator].flatMap((name, at) =>
        buildFormula(entry, { name }, halves[at], domain)
      ),
      build("ratio", { numerator, denominator, is_private: false }),
    ];
  }

  const { datasets } = domain;
  const call = aggregateOf(sql);
  const { expr, named } = unqualified(call?.expr ?? sql, datasets.map((it) => it.name));
  const holder = datasets.find(({ fields }) =>
    fields?.some((it) => [it.name, sqlOf(it)].includes(expr))
  );
  const metric = build("simple", {
    expr,
    is_private: false,
    metric_aggregation_params: {
      semantic_model: named[0] ?? (holder ?? datasets[0])?.name ?? "?",
      agg: call?.agg ?? "sum",
      agg_params: call?.percentile === undefined ? null : {
        percentile: call.percentile,
        use_discrete_percentile: call.isDiscrete!,
        use_approximate_percentile: false,
      },
      agg_time_dimension: null,
      non_additive_dimension: null,
    },
  });
  if (call && named.length < 2) return [metric];
  const message = `The metric "${name}" is not one aggregate of one dataset, or a ratio of two`;
  const { report } = entryError(entry, ["expression"], message, "Define it in YAML instead.");
  entry.file.warn("SuspectValue", `${message}, so it cannot be queried`, report.place);
  return [{ ...metric, _fault: report }];
}
