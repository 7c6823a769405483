import { hintAmong, isFullyNamed, lacks, type Tabular } from "../lineage/mod.ts";
import { subjectOf } from "../manifest/mod.ts";
import type { Checking } from "./checking.ts";

/** A column that something names, and that a relation lacks. */
export interface MissingColumn {
  name: string;
  message: string;
  hint?: string;
}

/** Quoted in any database's way, or not at all. */
const ONE_NAME = /^(?:([\p{L}_][\p{L}\p{N}_]*)|"([^"]+)"|`([^`]+)`)$/u;

/** Tells whether a relation is sure to lack the column of exactly this name. */
export function missingColumn(
  { traced }: Checking,
  relation: Tabular,
  name: string,
): MissingColumn | undefined {
  const shape = traced.get(relation.unique_id)?.shape;
  if (!shape || !lacks(shape, name)) return undefined;
  const names = shape.fields.flatMap((field) => field.name ?? []);
  const message = `Cannot find the column "${name}" in ${subjectOf(relation)}`;
  return { name, message, hint: hintAmong(name, names, "columns there") };
}

/** Finds the columns that a name or a SQL expression reads, and that a relation is sure to lack. */
export async function missingIn(
  checking: Checking,
  relation: Tabular,
  expression: string,
): Promise<MissingColumn[]> {
  const shape = checking.traced.get(relation.unique_id)?.shape;
  if (!shape || !isFullyNamed(shape) || /\{[{%]/.test(expression)) return [];
  const name = ONE_NAME.exec(expression.trim())?.slice(1).find(Boolean);
  if (!lacks(shape, name ?? expression)) return [];
  // A bare word may still be a keyword or a pseudo-column, which only the analyser knows.
  const config = { ...relation.config, materialized: "table" };
  const table = Object.assign({}, relation, { schema: "s", alias: "t", identifier: "t", config });
  const { mistakes } = await checking.analysis.analyser.analyse({
    id: relation.unique_id,
    slot: `expression:${expression.replace(/\s/g, "")}`,
    sql: `select ${expression}\nfrom s.t`,
    inputs: new Map([[table, shape]]),
  });
  return mistakes.flatMap(({ kind, name }) =>
    kind === "unknown-column" && missingColumn(checking, relation, name!) || []
  );
}

export function unquoted(name: string): string {
  return name.replace(/^(["`])(.*)\1$/, "$2");
}
