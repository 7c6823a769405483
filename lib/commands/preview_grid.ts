import { cutToWidth, neutralize, textWidth } from "../events/mod.ts";
import { Decimal, formatValue, toStr, type Value } from "../python/mod.ts";
import type { Table } from "../tables/mod.ts";

/** The widths that text is cut to: at most, at least, and when the columns take several grids. */
const TEXT_WIDTHS = { most: 60, least: 20, wrapped: 40 };
/** A database's trailing zeros are kept up to this many places, so that 9.50 looks like a price. */
const KEPT_PLACES = 6;
/** Beyond this many digits, a number keeps its exponent. */
const PLAIN_DIGITS = 40;
/** What a grid's lines add to each column, and once more to all. */
const [CELL_MARGIN, LINE_MARGIN] = [3, 1];

interface Column {
  name: string;
  cells: string[];
  isNumeric: boolean;
  isText: boolean;
}

/** Where a grid is going. */
export interface GridOptions {
  /** The width of the terminal, if there is one. */
  columns?: number;
  /** Hides secrets, which could no longer be recognised once they are cut. */
  scrub(text: string): string;
}

/** Lays a table out for reading. Columns that do not fit the terminal go into further grids. */
export function previewGrid(
  table: Table,
  { columns: room = Infinity, scrub }: GridOptions,
): string {
  const oneLine = (text: string): string => neutralize(scrub(text).replace(/\s/g, " "), false);
  const columns = table.columnNames.map((name, at): Column => {
    const values = table.rows.map((row) => row[at]);
    const type = table.columnTypes[at];
    return {
      name: oneLine(name),
      cells: values.map(cellWriter(values)).map(oneLine),
      isNumeric: type === "integer" || type === "number",
      isText: type === "text",
    };
  });
  const widthsAt = (limit: number): number[] =>
    columns.map(({ name, cells, isText }) => {
      const widest = cells.reduce((most, cell) => Math.max(most, textWidth(cell)), 1);
      const wanted = Math.max(textWidth(name), isText ? Math.min(widest, limit) : widest);
      return Math.max(1, Math.min(wanted, room - CELL_MARGIN - LINE_MARGIN));
    });
  const widths = fittingWidths(widthsAt, room);
  return groups(widths, room)
    .map((group) => grid(group.map((at) => columns[at]), group.map((at) => widths[at])))
    .join("\n\n");
}

/** All numbers of a column get the same decimal places. None is rounded. */
function cellWriter(values: Value[]): (value: Value) => string {
  const isPlain = (value: Value): value is Decimal =>
    value instanceof Decimal && value.special === undefined &&
    Math.abs(value.digits.exponent) <= PLAIN_DIGITS;
  const places = values.filter(isPlain).reduce((most, value) => {
    const written = formatValue(value, "f").split(".")[1] ?? "";
    const needed = written.length <= KEPT_PLACES ? written : written.replace(/0+$/, "");
    return Math.max(most, needed.length);
  }, 0);
  return (value) =>
    value === null ? "" : isPlain(value) ? formatValue(value, `.${places}f`) : toStr(value);
}

/** Cuts text as little as lets one grid hold all columns, if any cut does. */
function fittingWidths(widthsAt: (limit: number) => number[], room: number): number[] {
  for (let limit = TEXT_WIDTHS.most; limit >= TEXT_WIDTHS.least; limit--) {
    const widths = widthsAt(limit);
    if (groups(widths, room).length <= 1) return widths;
  }
  return widthsAt(TEXT_WIDTHS.wrapped);
}

/** Returns the positions of the columns in each grid. */
function groups(widths: number[], room: number): number[][] {
  const all: number[][] = [];
  let left = 0;
  for (const [at, width] of widths.entries()) {
    if (width + CELL_MARGIN > left) {
      all.push([]);
      left = room - LINE_MARGIN;
    }
    all.at(-1)!.push(at);
    left -= width + CELL_MARGIN;
  }
  return all;
}

function grid(columns: Column[], widths: number[]): string {
  const padded = columns.map(({ name, cells, isNumeric }, at) =>
    [name, "-".repeat(widths[at]), ...cells].map((whole) => {
      const text = cutToWidth(whole, widths[at]);
      const space = " ".repeat(widths[at] - textWidth(text));
      return isNumeric ? space + text : text + space;
    })
  );
  return padded[0].map((_, row) => `| ${padded.map((cells) => cells[row]).join(" | ")} |`).join(
    "\n",
  );
}
