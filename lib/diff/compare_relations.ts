import { didYouMean, SluiceError } from "../errors/mod.ts";
import { type Data, untag } from "../python/mod.ts";
import {
  type Comparison,
  multisetSql,
  pairedSql,
  type SharedColumn,
  surveySql,
  unkeyedSql,
} from "./diff_sql.ts";
import type { DescribedColumn, DescribedRelation, Example, RelationDiff } from "./relation_diff.ts";

/** How to compare. */
export interface DiffOptions extends Pick<Comparison, "where" | "tolerance" | "examples"> {
  /** The key that the user insists on, if not empty. */
  key: readonly string[];
  /** Keys to try otherwise. The first whose columns are on both sides is taken. */
  keyChoices: readonly (readonly string[])[];
  ignored: readonly string[];
}

type Query = (sql: string) => Promise<Data[][]>;

const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
const count = (cell: Data | undefined): number => Number(untag(cell ?? 0));

/** Compares two relations. Only totals and a few examples leave the database. */
export async function compareRelations(
  query: Query,
  before: DescribedRelation,
  after: DescribedRelation,
  options: DiffOptions,
): Promise<RelationDiff> {
  const { shared, ...columns } = matchColumns(before, after, options.ignored);
  const key = chooseKey(shared, options);
  const comparison: Comparison = {
    ...options,
    relations: { before: before.sql, after: after.sql },
    columns: [...key, ...shared.filter((column) => !key.includes(column))],
    keyLength: key.length,
  };
  const [rowsBefore, rowsAfter, faulty] = (await query(surveySql(comparison)))[0].map(count);
  const rows = {
    before: rowsBefore,
    after: rowsAfter,
    added: 0,
    removed: 0,
    changed: 0,
    paired: 0,
    unkeyed: 0,
  };
  const diff: RelationDiff = {
    key: key.map(({ after }) => after.name),
    columns,
    rows,
    changes: [],
    examples: [],
  };
  if (shared.length === 0) {
    return { ...diff, rows: { ...rows, added: rowsAfter, removed: rowsBefore } };
  }

  if (key.length > 0) {
    const unkeyed = faulty > 0 ? (await query(unkeyedSql(comparison)))[0].map(count) : [0, 0];
    rows.unkeyed = unkeyed[0] + unkeyed[1];
    addPaired(diff, comparison, await query(pairedSql(comparison, faulty > 0)), unkeyed[0]);
  }
  if (key.length === 0 || faulty > 0) {
    addWhole(diff, comparison, await query(multisetSql(comparison)));
  }
  diff.examples = (["added", "removed", "changed"] as const).flatMap((kind) =>
    diff.examples.filter(({ change }) => change === kind).slice(0, options.examples)
  );
  return diff;
}

function matchColumns(
  before: DescribedRelation,
  after: DescribedRelation,
  ignored: readonly string[],
): RelationDiff["columns"] & { shared: SharedColumn[] } {
  const kept = ({ columns }: DescribedRelation): Set<DescribedColumn> =>
    new Set(columns.filter(({ name }) => !ignored.some((other) => sameName(name, other))));
  const [removed, added] = [kept(before), kept(after)];
  const shared: SharedColumn[] = [];
  // Exact names go first, in case two columns differ only in case.
  for (const matches of [Object.is, sameName]) {
    for (const column of added) {
      const earlier = [...removed].find(({ name }) => matches(name, column.name));
      if (!earlier) continue;
      shared.push({ before: earlier, after: column });
      removed.delete(earlier);
      added.delete(column);
    }
  }
  const listed = (columns: Set<DescribedColumn>) =>
    Array.from(columns, ({ name, type }) => ({ name, type }));
  const retyped = shared.filter(({ before, after }) => !sameName(before.type, after.type))
    .map(({ before, after }) => ({ name: after.name, before: before.type, after: after.type }));
  return { shared, added: listed(added), removed: listed(removed), retyped };
}

function chooseKey(shared: SharedColumn[], { key, keyChoices }: DiffOptions): SharedColumn[] {
  const find = (name: string): SharedColumn | undefined =>
    shared.find(({ after }) => after.name === name) ??
      shared.find(({ after }) => sameName(after.name, name));
  const missing = key.find((name) => !find(name));
  if (missing !== undefined) {
    const names = shared.map(({ after }) => after.name);
    throw new SluiceError(
      "Runtime",
      `The key "${missing}" is not a compared column of both relations`,
      {
        hint: didYouMean(missing, names) ?? `They share: ${names.join(", ") || "no column"}.`,
      },
    );
  }
  const chosen = key.length > 0 ? key : keyChoices.find((choice) => choice.every(find)) ?? [];
  return [...new Set(chosen.map((name) => find(name)!))];
}

function addPaired(
  diff: RelationDiff,
  { columns, keyLength, examples }: Comparison,
  result: Data[][],
  unkeyedBefore: number,
): void {
  const totalsLength = 3 + columns.length;
  const [added = 0, removed = 0, changed = 0, ...byColumn] =
    result[0]?.slice(0, totalsLength).map(count) ?? [];
  const paired = diff.rows.before - unkeyedBefore - removed;
  Object.assign(diff.rows, { added, removed, changed, paired });
  diff.changes = byColumn.flatMap((rows, at) =>
    rows > 0 ? [{ column: columns[at].after.name, rows, share: rows / paired }] : []
  );
  for (const row of examples > 0 ? result : []) {
    const [inBefore, inAfter, ...cells] = row.slice(totalsLength);
    const change = !count(inBefore) ? "added" : count(inAfter) ? "changed" : "removed";
    const side = (offset: number): Example["before"] =>
      Object.fromEntries(
        columns.flatMap(({ after: { name } }, at) =>
          change !== "changed" || at < keyLength || count(cells[3 * at + 2])
            ? [[name, cells[3 * at + offset]]]
            : []
        ),
      );
    diff.examples.push({
      change,
      before: change === "added" ? null : side(0),
      after: change === "removed" ? null : side(1),
    });
  }
}

function addWhole(diff: RelationDiff, { columns, examples }: Comparison, result: Data[][]): void {
  diff.rows.added += count(result[0]?.[0]);
  diff.rows.removed += count(result[0]?.[1]);
  for (const [, , surplus, ...cells] of examples > 0 ? result : []) {
    const values = Object.fromEntries(columns.map(({ after }, at) => [after.name, cells[at]]));
    diff.examples.push(
      count(surplus) > 0
        ? { change: "added", before: null, after: values }
        : { change: "removed", before: values, after: null },
    );
  }
}
