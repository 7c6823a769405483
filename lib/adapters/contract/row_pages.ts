import { type Data, isTagged, tagged, type TextTag } from "../../python/mod.ts";
import type { QueryResult } from "./driver.ts";

/** Rows, and for each column the tag that has been taken off all of its values. */
type Page = [tags: (TextTag | null)[], rows: Data[][]];

function sharedTag(rows: Data[][], column: number): TextTag | null {
  let tag: TextTag | null = null;
  for (const row of rows) {
    const cell = row[column];
    if (cell === null) continue;
    if (!isTagged(cell) || cell.$py === "dict" || (tag ??= cell.$py) !== cell.$py) return null;
  }
  return tag;
}

/** Returns rows as one text, which takes a fraction of their memory. The rows are used up. */
export function packRows(rows: Data[][]): string {
  const tags = rows[0].map((_, column) => sharedTag(rows, column));
  tags.forEach((tag, column) => {
    if (tag) { for (const row of rows) row[column] &&= (row[column] as { value: string }).value; }
  });
  return JSON.stringify([tags, rows] satisfies Page);
}

/** Gives all the rows of a result, unpacking one page at a time. */
export function* allRows({ pages = [], rows: rest }: QueryResult): Iterable<Data[]> {
  for (const page of pages) {
    const [tags, rows]: Page = JSON.parse(page);
    tags.forEach((tag, column) => {
      if (tag) { for (const row of rows) row[column] &&= tagged(tag, row[column] as string); }
    });
    yield* rows;
  }
  yield* rest;
}
