import type { Dimension, Entity, Grain, SemanticModel } from "../manifest/mod.ts";
import { type Compilation, VALUE } from "./compilation.ts";
import { findRoute } from "./find_route.ts";
import { grainOf } from "./grains.ts";
import type { Item } from "./item.ts";
import { refusal } from "./refusal.ts";
import { hasHistory, type Hop, isTime } from "./routes.ts";
import type { Fact } from "./semantic_layer.ts";
import { embedded } from "./steps.ts";
import { TimeColumns } from "./time_columns.ts";

/** A semantic model in the `from` clause, with the columns that are read from it. */
interface Table {
  alias: string;
  model: SemanticModel;
  columns: Map<string, string>;
  /** For all but the measure's own model. */
  on?: string[];
}

/** The rows of one measure, joined to whatever the items need. No join adds or drops a row. */
export class RowSource {
  readonly #own: Table;
  readonly #tables = new Map<string, Table>();
  readonly #spineJoins: string[] = [];
  readonly #lookups = new Map<string, { alias: string; join: string }>();
  readonly #times: TimeColumns;
  /** The time that a row counts towards. */
  #clock: string;

  constructor(private readonly compilation: Compilation, private readonly fact: Fact) {
    this.#own = { alias: "facts", model: fact.model, columns: new Map() };
    this.#times = new TimeColumns(compilation.steps);
    this.#clock = this.own(fact.time);
  }

  /** Returns the SQL for a dimension or entity of the measure's own model. */
  own(element: Dimension | Entity): string {
    return this.#column(this.#own, element);
  }

  /** Returns the SQL for the time that a row counts towards, truncated. */
  clock(grain: Grain = grainOf(this.fact.time)): string {
    return this.compilation.steps.dialect.truncate(grain, this.#clock);
  }

  /**
   * Makes each row count towards the periods that `on` matches it to, instead of its own.
   * `periods` is a step with the column `period`. Call this before `step`.
   */
  spread(periods: string, on: (alias: string) => string[]): void {
    const alias = `periods_${this.#spineJoins.length + 1}`;
    const conditions = on(alias).join(" and ");
    this.#spineJoins.push(`inner join ${periods} ${alias} on ${conditions}`);
    this.#clock = `${alias}.period`;
  }

  /** Adds the step that has the rows, with the items, the measure's `VALUE` and any `extra`. */
  step(items: readonly Item[], extra: string[] = []): string {
    const { steps } = this.compilation;
    const { name, expr } = this.fact.measure;
    this.#own.columns.set(VALUE, expr ? embedded(expr) : `source.${name}`);
    const columns = items.map((item) => `${this.#item(item)} as ${steps.name(item.column)}`);
    const joins = [...this.#tables.values()].map((table) =>
      `left join ${this.#read(table)} on ${table.on!.join(" and ")}`
    );
    return steps.add(`${name}_rows`, {
      columns: [...columns, ...extra, `facts.${VALUE}`],
      from: this.#read(this.#own),
      joins: [
        ...this.#spineJoins,
        ...joins,
        ...[...this.#lookups.values()].map(({ join }) => join),
        ...this.#times.joins,
      ],
    });
  }

  #item(item: Item): string {
    const { hops, element } = findRoute(this.compilation.layer, this.fact, item.name);
    const table = hops.reduce((from, hop) => this.#join(from, hop), this.#own);
    const value = table === this.#own && element === this.fact.time
      ? this.#clock
      : this.#column(table, element);
    if (item.lookup) return this.#lookUp(item.column, item.lookup, value);
    return item.time ? this.#times.sql(value, item.time) : value;
  }

  #column(table: Table, { name, expr }: Dimension | Entity): string {
    const column = this.compilation.steps.name(name);
    table.columns.set(column, expr ? embedded(expr) : `source.${name}`);
    return `${table.alias}.${column}`;
  }

  #truncated(table: Table, dimension: Dimension): string {
    const column = this.#column(table, dimension);
    const { truncate } = this.compilation.steps.dialect;
    return isTime(dimension) ? truncate(grainOf(dimension), column) : column;
  }

  #join(from: Table, { entity, model }: Hop): Table {
    const key = `${from.alias} ${entity} ${model.name}`;
    const known = this.#tables.get(key);
    if (known) return known;
    const to: Table = { alias: `joined_${this.#tables.size + 1}`, model, columns: new Map() };
    const keyOf = (table: Table) =>
      this.#column(table, table.model.entities.find(({ name }) => name === entity)!);
    to.on = [`${keyOf(from)} = ${keyOf(to)}`];
    for (const partition of model.dimensions.filter((it) => it.is_partition)) {
      const same = from.model.dimensions.find(({ name }) => name === partition.name);
      if (same) to.on.push(`${this.#truncated(from, same)} = ${this.#truncated(to, partition)}`);
    }
    if (hasHistory(model)) {
      const [start, end] = (["is_start", "is_end"] as const).map((bound) =>
        this.#truncated(
          to,
          model.dimensions.find((it) => it.type_params?.validity_params?.[bound])!,
        )
      );
      to.on.push(`${this.clock()} >= ${start}`, `(${this.clock()} < ${end} or ${end} is null)`);
    }
    this.#tables.set(key, to);
    return to;
  }

  #lookUp(column: string, { metric, per }: NonNullable<Item["lookup"]>, key: string): string {
    const { layer, steps, compute } = this.compilation;
    if (!this.#lookups.has(column)) {
      const { step } = compute(layer.metric(metric), { items: [per], conditions: [] });
      const alias = `metric_${this.#lookups.size + 1}`;
      const join = `left join ${step} ${alias} on ${key} = ${alias}.${steps.name(per.column)}`;
      this.#lookups.set(column, { alias, join });
    }
    return `${this.#lookups.get(column)!.alias}.${VALUE}`;
  }

  /** Each expression is evaluated over its own table alone, so that no name in it is ambiguous. */
  #read({ alias, model, columns }: Table): string {
    const step = this.compilation.steps.add(model.name, {
      columns: [...columns].map(([name, sql]) => `${sql} as ${name}`),
      from: `${model.node_relation!.relation_name ?? missingRelation(model)} source`,
    });
    return `${step} ${alias}`;
  }
}

function missingRelation({ name, model }: SemanticModel): never {
  const hint = "Materialize it as a view or a table.";
  throw refusal(`The semantic model "${name}" cannot be queried: ${model} is ephemeral`, hint);
}
