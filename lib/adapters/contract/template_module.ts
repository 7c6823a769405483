import type { Data } from "../../python/mod.ts";
import type { QueryResult } from "./driver.ts";

/** How a method of `adapter` reaches its database. Both calls wait for the answer. */
export interface TemplateContext {
  /** Whether the project is being parsed, when there is no database to ask. */
  parsing: boolean;
  /** Runs SQL on the node's connection. */
  query(sql: string): QueryResult;
  /** Calls `Connection.request` on the node's connection. */
  request(message: Data): Data;
}

/** A relation, as a template module sees it. */
export interface RelationData {
  /** Its database. */
  database: string | null;
  /** Its schema. */
  schema: string | null;
  /** Its own name. */
  identifier: string | null;
  /** Such as `table` or `view`. */
  type: string | null;
}

/** What the module that `Dialect.templates` names exports as `TEMPLATES`. */
export interface TemplateModule {
  /** Methods of `adapter`, by a signature such as `"size_of(relation, unit?)"`. */
  methods?: Record<string, (context: TemplateContext, ...args: Data[]) => Data>;
  /** Further attributes of every relation. */
  relationAttributes?: Record<string, (relation: RelationData) => Data>;
  /** Returns a relation's name as SQL, given how the dialect alone would write it. */
  renderRelation?(relation: RelationData, usual: string): string;
  /** Further attributes of every column, or replacements such as `data_type`. */
  columnAttributes?: Record<string, (column: { name: string; dtype: string }) => Data>;
}
