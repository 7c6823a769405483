import type { Rows } from "../../../lib/lsp/protocol.ts";
import { escaped, type Page } from "./panel.ts";

const LONGEST_CELL = 2_000;

const STYLE = `
table { border-spacing: 0; font: var(--vscode-editor-font-size) var(--vscode-editor-font-family); }
th, td { padding: 3px 12px; text-align: left; vertical-align: top; white-space: pre;
  border-bottom: 1px solid var(--vscode-panel-border); }
th { position: sticky; top: 0; background: var(--vscode-editorGroupHeader-tabsBackground); }
td div { width: 60ch; white-space: pre-wrap; overflow-wrap: anywhere; }
tr:hover td { background: var(--vscode-list-hoverBackground); }
.number { text-align: right; }
.null { color: var(--vscode-disabledForeground); font-style: italic; }
summary { margin: 10px 12px; cursor: pointer; }`;

export function rowsPage({ columns, rows, truncated, compiled }: Rows, target?: string): Page {
  const isNumeric = columns.map((_, at) => rows.some((row) => typeof row[at] === "number"));
  const aligned = (at: number): string => isNumeric[at] ? "number" : "";
  const head = columns.map((name, at) => `<th class="${aligned(at)}">${escaped(name)}</th>`);
  const lines = rows.map((row) =>
    `<tr>${row.map((value, at) => cell(value, aligned(at))).join("")}</tr>`
  );
  const count = `${truncated ? "The first " : ""}${rows.length} row${rows.length === 1 ? "" : "s"}`;
  const body = `<p>${count}${target === undefined ? "" : ` from ${escaped(target)}`}</p>
<table><thead><tr>${head.join("")}</tr></thead><tbody>${lines.join("\n")}</tbody></table>
<details><summary>SQL</summary><pre>${escaped(compiled)}</pre></details>`;
  return { style: STYLE, body };
}

/** A database's error may quote a row, so it is shown here too, as text. */
export function messagePage(message: string): Page {
  return { style: "", body: `<pre>${escaped(message)}</pre>` };
}

function cell(value: unknown, alignment: string): string {
  if (value === null) return `<td class="null ${alignment}">null</td>`;
  const whole = typeof value === "object" ? JSON.stringify(value) : String(value);
  const text = escaped(whole.length > LONGEST_CELL ? `${whole.slice(0, LONGEST_CELL)}…` : whole);
  return `<td class="${alignment}">${whole.length > 60 ? `<div>${text}</div>` : text}</td>`;
}
