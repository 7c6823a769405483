import type { Example, RelationDiff } from "../../diff/mod.ts";
import type { Data } from "../../python/mod.ts";
import { cellText, formatRows } from "../format_rows.ts";
import type { NodeDiff } from "./node_diff.ts";

/** How a report is written. `text` is for whatever comes from the project or its rows. */
interface Layout {
  text(given: string): string;
  heading(line: string): string;
  table(names: string[], rows: string[][]): string;
  between: string;
}

const LONGEST_VALUE = 60;

const LAYOUTS: Record<string, Layout> = {
  table: {
    text: (given) =>
      given.replace(/\p{Cc}/gu, (mark) => `\\x${mark.charCodeAt(0).toString(16).padStart(2, "0")}`),
    heading: (line) => line,
    table: (names, rows) => `${formatRows(names, rows, "table", true)}\n`,
    between: "\n",
  },
  markdown: {
    // Inside <code>, with every mark as an entity, nothing can become a link, a mention or a cell.
    text: (given) =>
      `<code>${given.replace(/[^\p{L}\p{N} ,]/gu, (mark) => `&#${mark.codePointAt(0)};`)}</code>`,
    heading: (line) => `### ${line}`,
    table: (names, rows) =>
      [names, names.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n"),
    between: "\n\n",
  },
};

const figure = (count: number): string => count.toLocaleString("en-US");

/** Returns the report as a `table`, as `markdown` or as `json`. */
export function formatDiffs(diffs: NodeDiff[], format: string): string {
  if (format === "json") return JSON.stringify(diffs.map(plainDiff), null, 2);
  const layout = LAYOUTS[format];
  const sections = diffs.filter(({ status }) => status !== "same")
    .map((diff) => section(diff, layout).join(layout.between).trimEnd());
  const counts = Array.from(
    Map.groupBy(diffs, ({ status }) => status),
    ([status, alike]) => `${alike.length} ${status === "error" ? "not compared" : status}`,
  ).sort();
  return [...sections, `Relations: ${counts.join(", ") || "none selected"}`].join("\n\n");
}

/** Values become exact text, since JSON's numbers would round some. */
function plainDiff({ diff, error, ...node }: NodeDiff): object {
  const texts = (values: Example["before"]) =>
    values &&
    Object.fromEntries(Object.entries(values).map(([name, cell]) => [name, cellText(cell)]));
  const examples = diff?.examples.map(({ change, before, after }) => ({
    change,
    before: texts(before),
    after: texts(after),
  }));
  return { ...node, ...diff, examples, error: error?.message };
}

function section({ name, status, diff, error }: NodeDiff, layout: Layout): string[] {
  const { text, heading, table } = layout;
  if (!diff) {
    return [
      heading(`${text(name)}: ${status === "new" ? "new" : "not compared"}`),
      ...error ? [text(error.message)] : [],
    ];
  }
  const { key, rows, columns, changes, examples } = diff;
  const lines = [
    heading(`${text(name)}: ${figure(rows.before)} rows before, ${figure(rows.after)} after`),
    `${figure(rows.added)} added, ${figure(rows.removed)} removed` +
    (key.length > 0
      ? `, ${figure(rows.changed)} changed, by ${key.map(text).join(", ")}`
      : ", as whole rows for lack of a key"),
  ];
  if (rows.unkeyed > 0) {
    lines.push(`Rows with a null or repeated key, compared whole: ${figure(rows.unkeyed)}`);
  }
  const columnRows = [
    ...columns.added.map((it) => [text(it.name), `added as ${text(it.type)}`]),
    ...columns.removed.map((it) => [text(it.name), "removed"]),
    ...columns.retyped.map((
      it,
    ) => [text(it.name), `retyped from ${text(it.before)} to ${text(it.after)}`]),
    ...changes.map((
      it,
    ) => [
      text(it.column),
      `differs in ${figure(it.rows)} of ${figure(rows.paired)} (${percent(it.share)})`,
    ]),
  ];
  if (columnRows.length > 0) lines.push(table(["column", "change"], columnRows));
  if (examples.length > 0) {
    lines.push(table(
      ["example", ...key.map(text), "values"],
      examples.map((it) => exampleRow(it, diff, layout)),
    ));
  }
  return lines;
}

function percent(share: number): string {
  if (share < 0.001) return "under 0.1%";
  // Rounding down keeps 100% for when it is every row.
  return `${Math.floor(share * 1000) / 10}%`;
}

function exampleRow(
  { change, before, after }: Example,
  { key }: RelationDiff,
  { text }: Layout,
): string[] {
  function value(cell: Data): string {
    const whole = typeof cell === "string" ? `'${cell}'` : cellText(cell);
    if (whole === null) return "null";
    const characters = Array.from(whole);
    return text(
      characters.length > LONGEST_VALUE ? `${characters.slice(0, LONGEST_VALUE).join("")}…` : whole,
    );
  }
  const row = (after ?? before)!;
  const values = Object.keys(row).filter((name) => !key.includes(name)).map((name) =>
    `${text(name)}: ${
      [before, after].flatMap((side) => side ? [value(side[name])] : []).join(" → ")
    }`
  );
  return [change, ...key.map((name) => value(row[name])), values.join(", ")];
}
