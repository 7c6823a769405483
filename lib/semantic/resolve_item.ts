import { didYouMean } from "../errors/mod.ts";
import { type Filter, type Grain, GRAINS, type Metric } from "../manifest/mod.ts";
import { type ItemCall, parseFilter, parseItem, splitName } from "../parser/semantic/mod.ts";
import { findRoute, sharedName } from "./find_route.ts";
import { coarsest, DATE_PARTS, type DatePart, grainOf, isFiner, isGrain } from "./grains.ts";
import { type Condition, type Item, METRIC_TIME, type TimeForm, timeItem } from "./item.ts";
import { refusal } from "./refusal.ts";
import { isEntity, isTime } from "./routes.ts";
import type { SemanticLayer } from "./semantic_layer.ts";
import { embedded, type Steps } from "./steps.ts";

/** Reads `customer__region`, `metric_time__extract_year` or a call such as `Entity('customer')`. */
export function callOf(text: string): ItemCall {
  if (text.includes("(")) return parseItem(text);
  const [, name, datePart] = /^(.*?)(?:__extract_(\w+))?$/s.exec(text.trim().toLowerCase())!;
  return { kind: "any", name, entityPath: [], groupBy: [], datePart };
}

/** Returns what a call means for all of `metrics`, or refuses it. */
export function resolveItem(
  layer: SemanticLayer,
  metrics: readonly Metric[],
  call: ItemCall,
): Item {
  if (call.kind === "Metric") return resolveLookup(layer, metrics, call);
  const facts = layer.factsOf(metrics);
  const { links, name: last, grain: suffix } = splitName(call.name, [...layer.customGrains.keys()]);
  if (links.includes(METRIC_TIME)) throw unknownGrain(layer, last);
  const name = sharedName(layer, facts, [...call.entityPath, ...links, last].join("__"));
  const elements = facts.map((fact) => findRoute(layer, fact, name, facts).element);
  if (call.kind !== "any" && (call.kind === "Entity") !== isEntity(elements[0])) {
    const kind = call.kind === "Entity" ? "Dimension" : "Entity";
    throw refusal(`${call.kind}() cannot name "${name}"`, `Use ${kind}('${call.name}').`);
  }
  if (suffix && call.grain && suffix !== call.grain) {
    throw refusal(`"${call.name}" is given a second grain, ${call.grain}`, "Remove one.");
  }
  const grain = call.grain ?? suffix;
  if (!elements.every(isTime)) {
    if (!grain && !call.datePart && call.kind !== "TimeDimension") return { column: name, name };
    throw refusal(`"${name}" is not a time dimension, so it has no grain or date part`);
  }

  const isMetricTime = name === METRIC_TIME;
  const least = isMetricTime ? layer.finestGrainOf(metrics) : coarsest(elements.map(grainOf));
  const preferred = metrics.map((metric) => metric.time_granularity ?? "day").filter(isGrain);
  const byDefault = isMetricTime ? coarsest([least, ...preferred]) : least;
  const form = formOf(layer, grain ?? byDefault, call.datePart, least);
  if (!isFiner(form.grain, least)) return timeItem(name, form);
  throw refusal(
    `"${name}" cannot be had by ${call.datePart ?? grain}: its finest grain is ${least}`,
    `Valid choices: ${GRAINS.filter((it) => !isFiner(it, least)).join(", ")}.`,
  );
}

/** Returns the conditions of a filter that applies to all of `metrics`. */
export function resolveFilter(
  { layer, steps }: { layer: SemanticLayer; steps: Steps },
  metrics: readonly Metric[],
  filter: Filter | null,
): Condition[] {
  const texts = (filter?.where_filters ?? []).map((it) => it.where_sql_template);
  return texts.filter((text) => text.trim() !== "").map((text) => {
    const parts = parseFilter(text).map((part) =>
      typeof part === "string" ? part : resolveItem(layer, metrics, part)
    );
    const sql = parts.map((part) => typeof part === "string" ? part : steps.name(part.column));
    return { sql: embedded(sql.join("")), items: parts.filter((part) => typeof part !== "string") };
  });
}

function formOf(
  layer: SemanticLayer,
  grain: string,
  part: string | undefined,
  least: Grain,
): TimeForm {
  if (part !== undefined) {
    if (!Object.hasOwn(DATE_PARTS, part)) {
      const hint = `Valid choices: ${Object.keys(DATE_PARTS).join(", ")}.`;
      throw refusal(`Unknown date part "${part}"`, hint);
    }
    const needed = DATE_PARTS[part as DatePart];
    return { grain: isFiner(needed, least) ? needed : least, part: part as DatePart };
  }
  const custom = layer.customGrains.get(grain);
  if (custom) return { grain: custom.spine.grain, custom };
  if (isGrain(grain)) return { grain };
  throw unknownGrain(layer, grain);
}

function unknownGrain(layer: SemanticLayer, grain: string): Error {
  const known = [...GRAINS, ...layer.customGrains.keys()];
  const hint = didYouMean(grain, known) ?? `Valid choices: ${known.join(", ")}.`;
  return refusal(`Unknown time grain "${grain}"`, hint);
}

function resolveLookup(layer: SemanticLayer, metrics: readonly Metric[], call: ItemCall): Item {
  const metric = layer.metric(call.name);
  if (call.groupBy.length !== 1) {
    throw refusal(
      `Metric('${call.name}') is supported with exactly one entity in group_by`,
      `Write it as in Metric('${call.name}', group_by=['customer']).`,
    );
  }
  const entity = (name: string): ItemCall => ({
    kind: "Entity",
    name,
    entityPath: [],
    groupBy: [],
  });
  const per = resolveItem(layer, [metric], entity(nearest(layer, [metric], call.groupBy[0])));
  const key = nearest(layer, metrics, per.name.split("__").at(-1)!);
  const { name } = resolveItem(layer, metrics, entity(key));
  const prefix = name === per.name ? name : `${name}__${per.name}`;
  return { column: `${prefix}__${metric.name}`, name, lookup: { metric: metric.name, per } };
}

/** In `Metric()`, an entity's name alone also stands for that entity one join away. */
function nearest(layer: SemanticLayer, metrics: readonly Metric[], entity: string): string {
  const routes = layer.routes(layer.factsOf(metrics)[0].model).filter((route) => !route.fanOut);
  const found = routes.find(({ name }) => name === entity) ??
    routes.find(({ name }) => name.endsWith(`__${entity}`));
  return found?.name ?? entity;
}
