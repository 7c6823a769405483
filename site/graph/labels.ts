import { abbreviator, cutInMiddle } from "../text/abbreviate.ts";
import { measurer } from "../text/measure.ts";
import type { Box } from "./diagram.ts";

/** The part of a box's width that its title, or a row's two texts, cannot use. */
const PADDING = { head: 60, row: 36 };
const WIDTHS = { least: 164, most: 320 };

// The fonts are those of graph.css.
const titleWidth = measurer(13, 600);
const smallWidth = measurer(11, 600);
const columnWidth = measurer(12, 600, "mono");

/** The texts of a box, as far as they fit into it. */
export interface Labels {
  title: string;
  subtitle: string;
  rows: string[];
}

/** Returns one width for all boxes, which holds their texts unless those are very long. */
export function boxWidthFor(boxes: readonly Box[]): number {
  const wanted = boxes.flatMap(({ title, rows }) => [
    titleWidth(title) + PADDING.head,
    ...rows.map(({ column, kind }) => columnWidth(column) + smallWidth(kind) + PADDING.row),
  ]);
  return Math.ceil(Math.min(Math.max(WIDTHS.least, ...wanted), WIDTHS.most));
}

/** Returns the labels of each box, by its id. */
export function labelsOf(boxes: readonly Box[], width: number): Map<string, Labels> {
  const shortTitle = abbreviator(boxes.map(({ title }) => title));
  return new Map(boxes.map(({ id, title, subtitle, rows }) => {
    const shortColumn = abbreviator(rows.map(({ column }) => column));
    return [id, {
      title: shortTitle(title, (it) => titleWidth(it) + PADDING.head <= width),
      subtitle: cutInMiddle(subtitle, (it) => smallWidth(it) + PADDING.head <= width),
      rows: rows.map(({ column, kind }) =>
        shortColumn(column, (it) => columnWidth(it) + smallWidth(kind) + PADDING.row <= width)
      ),
    }];
  }));
}
