import { type Data, isTagged, toJson } from "../python/mod.ts";

/** A cell as text, or null. `bare` cells are numbers and booleans, which JSON does not quote. */
type Shown = { text: string; bare: boolean } | null;

/** What a spreadsheet runs. Some skip white space first. */
const FORMULA = /^\s*[=+\-@]/;
const NUMBER_TAGS: readonly string[] = ["int", "float", "decimal"];

const FORMATS: Record<string, (names: string[], rows: Shown[][], raw: boolean) => string> = {
  table: grid,
  csv: (names, rows, raw) =>
    [names.map((text) => ({ text, bare: false })), ...rows]
      .map((row) => row.map((cell) => csvField(cell, raw)).join(",")).join("\n"),
  json: (names, rows) => {
    const value = (it: Shown) => it?.bare ? it.text : JSON.stringify(it?.text ?? null);
    const objects = rows.map((row) =>
      `  {${row.map((it, at) => `${JSON.stringify(names[at])}: ${value(it)}`).join(", ")}}`
    );
    return objects.length > 0 ? `[\n${objects.join(",\n")}\n]` : "[]";
  },
};

/**
 * Lays rows out as a `table`, `csv` or `json`. No number is rounded. Unless `raw`, CSV keeps text
 * from running as a formula.
 */
export function formatRows(
  columns: string[],
  rows: Data[][],
  format: string,
  raw: boolean,
): string {
  return FORMATS[format](columns, rows.map((row) => row.map(show)), raw);
}

/** Returns a cell as exact text, or null. */
export function cellText(cell: Data): string | null {
  return show(cell)?.text ?? null;
}

function show(cell: Data): Shown {
  if (cell === null) return null;
  if (typeof cell !== "object") return { text: String(cell), bare: typeof cell !== "string" };
  if (!isTagged(cell) || cell.$py === "dict") return { text: toJson(cell), bare: false };
  const text = cell.value;
  if (!NUMBER_TAGS.includes(cell.$py) || !/^-?\d/.test(text)) return { text, bare: false };
  // Postgres pads the result of a division with zeros.
  return { text: /^-?\d+\.\d+$/.test(text) ? text.replace(/\.?0+$/, "") : text, bare: true };
}

function csvField(cell: Shown, raw: boolean): string {
  if (!cell) return "";
  const text = !raw && !cell.bare && FORMULA.test(cell.text) ? `'${cell.text}` : cell.text;
  // Quoting an empty text tells it from a null.
  return /^$|[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function grid(names: string[], rows: Shown[][]): string {
  const lines = [names, ...rows.map((row) => row.map((it) => it?.text.replace(/\s/g, " ") ?? ""))];
  const widths = names.map((_, at) => lines.reduce((most, it) => Math.max(most, it[at].length), 0));
  const toRight = names.map((_, at) => rows.some((row) => row[at]?.bare));
  lines.splice(1, 0, widths.map((width) => "-".repeat(width)));
  const pad = (text: string, at: number) =>
    toRight[at] ? text.padStart(widths[at]) : text.padEnd(widths[at]);
  return lines.map((cells) => `| ${cells.map(pad).join(" | ")} |`).join("\n");
}
