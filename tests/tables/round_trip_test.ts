import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SluiceError } from "../../lib/errors/mod.ts";
import { load } from "./seed_files.ts";

const RUNS = { seed: 8, numRuns: Number(Deno.env.get("SLUICE_FUZZ_RUNS") ?? 150) };

const AWKWARD = [
  ",",
  ";",
  "\t",
  '"',
  "'",
  "\\",
  "\n",
  " ",
  "%s",
  "$1",
  "{{ x }}",
  "é",
  "😀",
  "1",
  "a",
];
const text = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 6 });
const delimiters = fc.constantFrom(",", ";", "\t", "|");

function write(
  rows: (string | null)[][],
  delimiter: string,
  quoteAll: boolean,
  ending: string,
): string {
  const field = (cell: string | null): string =>
    cell !== null && (quoteAll || /["\n]/.test(cell) || cell.includes(delimiter))
      ? `"${cell.replaceAll('"', '""')}"`
      : cell ?? "";
  return rows.map((row) => row.map(field).join(delimiter) + ending).join("");
}

Deno.test("text cells come back as typed, however the file is written and cut up", async () => {
  const cell = fc.option(text.filter((one) => one.trim() !== ""));
  const property = fc.asyncProperty(
    fc.array(fc.tuple(fc.constant("k"), cell, cell), { maxLength: 8 }),
    delimiters,
    fc.boolean(),
    fc.constantFrom("\n", "\r\n"),
    fc.integer({ min: 1, max: 40 }),
    async (rows, delimiter, quoteAll, ending, chunkSize) => {
      const content = write([["k", "a", "b"], ...rows], delimiter, quoteAll, ending);
      const seed = await load(content, { chunkSize, columnTypes: { a: "text", b: "text" } });
      assert.deepEqual(seed.rows, rows.map((row) => [...row]));
    },
  );
  await fc.assert(property, RUNS);
});

Deno.test("integers, dates and booleans keep their types and values", async () => {
  const bounds = { min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true };
  const row = fc.tuple(
    fc.bigInt().map(String),
    fc.date(bounds).map((date) => date.toISOString().slice(0, 10)),
    fc.date(bounds).map((date) => date.toISOString().slice(0, 19).replace("T", " ")),
    fc.boolean().map(String),
  );
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 5 }),
    delimiters,
    async (rows, delimiter) => {
      const seed = await load(write([["n", "d", "t", "b"], ...rows], delimiter, false, "\n"));
      assert.deepEqual(seed.rows, rows.map((one) => [...one]));
      assert.deepEqual(seed.columns.map(({ type }) => type), [
        "number",
        "date",
        "datetime",
        "boolean",
      ]);
    },
  );
  await fc.assert(property, RUNS);
});

Deno.test("any text gives rows as wide as the header, or a located error", async () => {
  const pieces = fc.constantFrom(...AWKWARD, "\n", "\r", ".", "0", "sep=", "null", "1/2/2024");
  const property = fc.asyncProperty(fc.string({ unit: pieces, maxLength: 30 }), async (content) => {
    try {
      const { rows, columns, rowCount } = await load(content);
      assert.deepEqual(rows.map((row) => row.length), Array(rowCount).fill(columns.length));
    } catch (thrown) {
      if (!(thrown instanceof SluiceError) || /changed/.test(thrown.message)) throw thrown;
      assert.ok(thrown.report.place?.line);
    }
  });
  await fc.assert(property, RUNS);
});
