import type { Field, Unlisted } from "./shape.ts";
import type { QueryAnalysis } from "./sql/analyse_query.ts";
import { type ColumnRef, keyOf, type Trace } from "./trace.ts";

/** Its two flags as bits, and then the position of each source in a list. */
type SavedTrace = number[];
type Saved<Holder> = Omit<Holder, "trace"> & { trace?: SavedTrace };

/** A {@linkcode QueryAnalysis} as JSON. */
export interface SavedAnalysis extends Omit<QueryAnalysis, "shape" | "named" | "filters"> {
  sources: [node: string, column: string][];
  fields: Saved<Field>[];
  unlisted: Saved<Unlisted>[];
  named: SavedTrace;
  filters: SavedTrace;
}

export function toSaved({ shape, named, filters, ...rest }: QueryAnalysis): SavedAnalysis {
  const sources: SavedAnalysis["sources"] = [];
  const positions = new Map<string, number>();
  const save = (trace: Trace): SavedTrace => [
    +trace.unchanged + 2 * +trace.complete,
    ...Array.from(
      trace.sources,
      ([key, { node, column }]) =>
        positions.getOrInsertComputed(key, () => sources.push([node, column]) - 1),
    ),
  ];
  return {
    ...rest,
    fields: shape.fields.map((field) => ({ ...field, trace: save(field.trace) })),
    unlisted: shape.unlisted.map((it) => ({ ...it, trace: it.trace && save(it.trace) })),
    named: save(named),
    filters: save(filters),
    sources,
  };
}

export function fromSaved(saved: SavedAnalysis): QueryAnalysis {
  const { sources, fields, unlisted, named, filters, ...rest } = saved;
  const entries = sources.map(([node, column]): [string, ColumnRef] => [
    keyOf({ node, column }),
    { node, column },
  ]);
  const load = ([flags, ...positions]: SavedTrace): Trace => ({
    sources: new Map(positions.map((at) => entries[at])),
    unchanged: flags % 2 === 1,
    complete: flags >= 2,
  });
  const shape = {
    fields: fields.map((field) => ({ ...field, trace: load(field.trace!) })),
    unlisted: unlisted.map((it) => ({ ...it, trace: it.trace && load(it.trace) })),
  };
  return { ...rest, shape, named: load(named), filters: load(filters) };
}
