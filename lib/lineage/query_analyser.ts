import type { SqlSyntax } from "../adapters/mod.ts";
import { subjectOf } from "../manifest/mod.ts";
import { type AnalysisCache, digestOf } from "./analysis_cache.ts";
import { byRelationName, type Tabular, withSourceNames } from "./relations.ts";
import { fromSaved, type SavedAnalysis, toSaved } from "./saved_analysis.ts";
import { type Field, isOpen, sameName, type Shape } from "./shape.ts";
import type { ParseMemory, QueryAnalysis } from "./sql/analyse_query.ts";
import type { Statement } from "./sql/scope.ts";
import { copyOf, UNKNOWN } from "./trace.ts";

/** Rendered SQL, with the relations that it may read. */
export interface Query {
  /** The unique id of the resource that it belongs to. */
  id: string;
  /** Tells it from the other queries of that resource in the cache. One word. */
  slot?: string;
  sql: string;
  inputs: ReadonlyMap<Tabular, Shape>;
  /** The SQL that runs just before it, and may declare variables. */
  header?: string;
  /** It will be analysed again with other inputs, so its syntax tree is worth keeping. */
  recurs?: boolean;
}

/** Reads queries in one database's syntax. The parser is loaded when the cache first has no answer. */
export class QueryAnalyser {
  /** How many queries the cache had no answer for. */
  analysed = 0;
  readonly #syntaxDigest: string;
  readonly #trees: ParseMemory = new Map();
  readonly #digests = new WeakMap<Shape, string>();

  constructor(readonly syntax: SqlSyntax, private readonly cache?: AnalysisCache) {
    this.#syntaxDigest = digestOf(syntax);
  }

  async analyse(query: Query): Promise<QueryAnalysis> {
    const { cache } = this;
    if (!cache) return await this.watch(query);
    const inputs = Array.from(query.inputs, ([resource, shape]) => [
      resource.unique_id,
      resource.relation_name ?? ("alias" in resource && resource.alias),
      this.#digests.getOrInsertComputed(shape, digestOfShape),
    ]);
    const key = digestOf([this.#syntaxDigest, query.sql, query.header, inputs]);
    const { id, slot = "analysis" } = query;
    const [saved] = cache.get<SavedAnalysis>(id, slot, key);
    if (saved) return fromSaved(saved);
    const analysis = await this.watch(query);
    cache.add(id, slot, key, toSaved(analysis));
    return analysis;
  }

  /** Analyses without the cache, and tells `onName` of each name with what can be seen from it. */
  async watch(query: Query, onName?: Statement["onName"]): Promise<QueryAnalysis> {
    const { analyseQuery } = await import("./sql/analyse_query.ts");
    const resources = [...query.inputs.keys()];
    const readable = byRelationName(resources);
    const unknown = new Set<Tabular>();
    const relation = (parts: readonly string[]): Shape | undefined => {
      const found = readable.get(parts.join(".").toLowerCase());
      const shape = found && query.inputs.get(found)!;
      if (shape && isOpen(shape) && found.unique_id !== query.id) unknown.add(found);
      return shape && readFrom(found.unique_id, shape);
    };
    const { sql, originalOffset } = withSourceNames(query.sql, resources);
    const declared = query.header?.toLowerCase().match(/\w+/g) ?? [];
    const memory = query.recurs ? this.#trees : undefined;
    const setting = { relation, declared, onName, originalOffset };
    const analysis = analyseQuery(sql, this.syntax, setting, memory);
    analysis.mistakes = analysis.mistakes.map((mistake) => {
      const start = originalOffset(mistake.span.start);
      return { ...mistake, span: { start, end: start + mistake.span.end - mistake.span.start } };
    });
    analysis.doubts.unshift(
      ...Array.from(
        unknown,
        (it) => ({ reason: `the columns of ${subjectOf(it)} are not all known` }),
      ),
    );
    this.analysed++;
    return analysis;
  }
}

/** Returns the SQL that runs in one script with a node's query. */
export function headerOf({ config: { sql_header: header } }: Tabular): string | undefined {
  return typeof header === "string" ? header : undefined;
}

export function digestOfShape(shape: Shape): string {
  return digestOf(outlineOf(shape));
}

/** All that a query can tell of a relation that it reads. */
function outlineOf(
  { fields, unlisted }: Shape,
): { fields: Omit<Field, "trace">[]; hidden?: string[] } {
  const hidden = unlisted[0]?.hidden.filter((name) =>
    unlisted.every((other) => other.hidden.some((it) => sameName(it, name)))
  );
  return {
    fields: fields.map(({ name, quoted, assumed, meant }) => ({ name, quoted, assumed, meant })),
    hidden,
  };
}

/** Returns a resource's columns as its children see them. */
function readFrom(node: string, shape: Shape): Shape {
  const { fields, hidden } = outlineOf(shape);
  return {
    fields: fields.map((field) => ({
      ...field,
      trace: field.name ? copyOf({ node, column: field.name }) : UNKNOWN,
    })),
    unlisted: hidden ? [{ node, hidden }] : [],
  };
}
