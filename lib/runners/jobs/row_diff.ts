import { toStr, type Value } from "../../python/mod.ts";

type Row = (string | null)[];

const MOST_LINES = 50;
/** Pairing compares every missing row with every surplus one. */
const MOST_PAIRS = 250_000;

/**
 * Describes how the actual rows differ from the expected ones, whatever their order. Values are
 * compared as text. Returns nothing when they are the same.
 */
export function rowDiff(
  columns: readonly string[],
  expected: readonly Value[][],
  actual: readonly Value[][],
): string | undefined {
  const wanted = expected.map(asText);
  const got = actual.map(asText);
  const missing = without(wanted, got);
  const surplus = without(got, wanted);
  if (missing.length === 0 && surplus.length === 0) return undefined;

  const matching = wanted.length - missing.length;
  const canPair = missing.length * surplus.length <= MOST_PAIRS;
  const lines = missing.map((row) => {
    const twin = canPair ? takeNearest(row, surplus) : undefined;
    if (!twin) return ["missing", ...row.map(shown)];
    const cells = row.map((cell, at) =>
      cell === twin[at] ? shown(cell) : `${shown(cell)} -> ${shown(twin[at])}`
    );
    return ["changed", ...cells];
  }).concat(surplus.map((row) => ["extra", ...row.map(shown)]));
  return [
    `The rows differ (expected -> actual). ${matching} of ${wanted.length} expected rows match.`,
    "",
    ...aligned([["", ...columns], ...lines.slice(0, MOST_LINES)]),
    ...lines.length > MOST_LINES ? [`... and ${lines.length - MOST_LINES} more`] : [],
  ].join("\n");
}

function asText(row: readonly Value[]): Row {
  return row.map((value) => value === null ? null : toStr(value));
}

/** Quotes text that could be taken for null, or whose edges cannot be seen. */
function shown(cell: string | null): string {
  if (cell === null) return "null";
  return /^(null|)$|^\s|\s$|\n/.test(cell) ? JSON.stringify(cell) : cell;
}

/** Returns `rows` less one occurrence for each of `others`. */
function without(rows: readonly Row[], others: readonly Row[]): Row[] {
  const left = Map.groupBy(others, (row) => JSON.stringify(row));
  return rows.filter((row) => !left.get(JSON.stringify(row))?.pop());
}

/** Removes and returns the candidate most like `row`, if at least half of its cells are equal. */
function takeNearest(row: Row, candidates: Row[]): Row | undefined {
  const scores = candidates.map((other) => row.filter((cell, at) => cell === other[at]).length);
  const best = scores.reduce((most, score) => Math.max(most, score), -1);
  return best >= Math.floor(row.length / 2)
    ? candidates.splice(scores.indexOf(best), 1)[0]
    : undefined;
}

function aligned(lines: string[][]): string[] {
  const widths = lines[0].map((_, at) => Math.max(...lines.map((line) => line[at].length)));
  return lines.map((line) => line.map((cell, at) => cell.padEnd(widths[at])).join(" | ").trimEnd());
}
