import assert from "node:assert/strict";
import { formatError, SluiceError } from "../../lib/errors/mod.ts";
import * as py from "../../lib/python/mod.ts";
import { seedTable } from "../../lib/tables/mod.ts";
import { fileSource, inspectSeed, readSeed, type SeedOptions } from "../../lib/tables/seeds/mod.ts";
import { load, sourceOf } from "./seed_files.ts";

const CLEAN = "id,name,price\n1,Zoë,1.5\n2,Bo,1200.25\n";

function utf16(text: string): Uint8Array {
  return new Uint8Array(Uint16Array.from(text, (unit) => unit.charCodeAt(0)).buffer);
}

const SAVED_AS: Record<string, [content: string | Uint8Array, notice?: RegExp]> = {
  "a byte-order mark": [`\ufeff${CLEAN}`],
  "Windows line ends": [CLEAN.replaceAll("\n", "\r\n")],
  "UTF-16": [utf16(`\ufeff${CLEAN}`)],
  "Windows-1252": [Uint8Array.from(CLEAN, (unit) => unit.charCodeAt(0)), /windows-1252/],
  "semicolons": [CLEAN.replaceAll(",", ";"), /semicolons/],
  "tabs": [CLEAN.replaceAll(",", "\t"), /tabs/],
  "a sep= line": [`sep=|\n${CLEAN.replaceAll(",", "|")}`, /sep=/],
  "a title": [`Prices\n${CLEAN}`, /title "Prices"/],
  "a padded title and a gap": [`Prices,,\n,,\n${CLEAN}`, /title "Prices"/],
  "a title with a comma": [`Prices, by name\n${CLEAN}`, /title/],
  "a title and semicolons": [`Prices\n${CLEAN.replaceAll(",", ";")};;\n`, /title/],
  "blank lines on top": [`\n\n${CLEAN}`, /blank lines/],
  "blank rows": [`${CLEAN.replace("\n2", "\n\n \n2")}\n`, /3 blank rows/],
  "empty columns at the end": [CLEAN.replaceAll("\n", ",,\n"), /empty columns/],
  "a comma after each row": [CLEAN.replaceAll("5\n", "5,\n"), /empty columns/],
  "padded column names": [CLEAN.replace("id,name,price", ' id, "name",price\u00a0'), /spaces/],
  "decimal commas": ["id;name;price\n1;Zoë;1,5\n2;Bo;1.200,25\n", /decimal comma/],
};

for (const [quirk, [content, notice]] of Object.entries(SAVED_AS)) {
  Deno.test(`a seed with ${quirk} loads as the clean file does`, async () => {
    const [clean, seed] = [await load(CLEAN), await load(content, { chunkSize: 7 })];
    assert.deepEqual(seed.rows, clean.rows);
    assert.deepEqual(
      seed.columns.map(({ name, type }) => [name, type]),
      [["id", "number"], ["name", "text"], ["price", "number"]],
    );
    assert.match(seed.notices.map(({ message }) => message).join("\n"), notice ?? /^$/);
  });
}

const AS_DATE = { columnTypes: { d: "date" } };

const REFUSED: Record<string, [content: string, error: RegExp, options?: SeedOptions]> = {
  "a row that is too long": ["a,b\n1,2\n3,4,5\n", /s\.csv:3.*3 cells.*has 2.*quotes/s],
  "numbers below a single name": ["id\n1,2\n3,4\n", /s\.csv:2.*2 cells/s],
  "an open quote": ['a,b\n1,2\n3,"x\n4,y\n', /s\.csv:3.*never closed/s],
  "an open quote in the header": ['"a,b\n1,2\n', /s\.csv:1.*never closed/s],
  "no content": [" \n", /s\.csv:1.*empty/s],
  "binary content": ["PK\x03\x04\x14\0\0\0" + "x".repeat(80), /not a text file/],
  "a decimal comma among commas": ['a,b\nx,"1,5"\n', /s\.csv:2.*"b".*"1,5".*column_types/s],
  "both decimal marks in a column": ["a;b\nx;2.5\ny;1,5\n", /s\.csv:3.*"1,5"/s],
  "a comma that may mean either": ["a;b\nx;1,234\n", /s\.csv:2.*thousands or decimals/s],
  "dates in both orders": ["d\n13/01/2024\n01/13/2024\n", /s\.csv:2.*line 3/s, AS_DATE],
  "a delimiter of two characters": ["a\n", /one character/, { delimiter: "\\t" }],
};

for (const [problem, [content, error, options]] of Object.entries(REFUSED)) {
  Deno.test(`a seed with ${problem} is refused with its place and a fix`, async () => {
    await assert.rejects(load(content, options), (thrown) => {
      assert.ok(thrown instanceof SluiceError && thrown.report.hint);
      assert.match(formatError(thrown.report), error);
      return true;
    });
  });
}

Deno.test("one stray byte does not turn a UTF-8 seed into another encoding", async () => {
  const bytes = Uint8Array.of(...new TextEncoder().encode("name\nZoë\nJosé\nx"), 0xe9, 10);
  await assert.rejects(load(bytes, { chunkSize: 3 }), (thrown: SluiceError) => {
    assert.match(formatError(thrown.report), /s\.csv:4.*not valid UTF-8/s);
    return true;
  });
});

Deno.test("leading zeros are kept in a typed column, and reported in an untyped one", async () => {
  const content = "n,zip\n1,12345\n2,00420\n";
  const typed = await load(content, { columnTypes: { zip: "text" } });
  assert.deepEqual([typed.rows[1], typed.notices], [["2", "00420"], []]);
  const { rows, notices: [notice] } = await load(content);
  assert.deepEqual(rows[1], ["2", "420"]);
  assert.deepEqual([notice.name, notice.place.line], ["SeedLeadingZerosDropped", 3]);
  assert.match(notice.message, /"zip".*"00420"/);
});

Deno.test("integers of any size are exact, and report the width they need", async () => {
  const cells = ["-2147483648", "2147483648", "9".repeat(30), "9".repeat(40)];
  const { rows, columns } = await load(`a,b,c,d\n${cells}\n`);
  assert.deepEqual(rows, [cells]);
  assert.deepEqual(columns.map(({ integerBits }) => integerBits), [32, 64, 128, 256]);
});

Deno.test("cells are made fit for a bulk load", async () => {
  const { rows, columns } = await load(
    "whole,odd,code,at,on\n1.0,NaN,1e99999,2024-01-01T00:30+02:00,TRUE\n1e3,1,2,2024-01-01T05:00Z,\n",
  );
  assert.deepEqual(rows, [
    ["1", "NaN", "1e99999", "2024-01-01 00:30:00+02:00", "true"],
    ["1000", "1", "2", "2024-01-01 05:00:00Z", null],
  ]);
  assert.deepEqual(columns.map(({ maxPrecision }) => maxPrecision), [0, 1, 0, 0, 0]);
});

Deno.test("a column that does not tell its notation follows the others", async () => {
  assert.deepEqual((await load("a;b;c\n1,5;1,234;2.000\n")).rows, [["1.5", "1.234", "2000"]]);
  assert.deepEqual((await load("a;b\n1.5;1,234\n")).rows, [["1.5", "1234"]]);
  const columnTypes = { d: "date", e: "timestamp" };
  const { rows } = await load("d,e\n31.01.2024,01/02/2024 10:00\n", { columnTypes });
  assert.deepEqual(rows, [["2024-01-31", "2024-02-01 10:00"]]);
});

Deno.test("with its delimiter set, a seed's numbers are read as dbt reads them", async () => {
  const { rows, notices } = await load("a;b\n1,234;2.000\n", { delimiter: ";" });
  assert.deepEqual([rows, notices], [[["1234", "2"]], []]);
});

Deno.test("decimal commas are converted in a numeric column, but not in a text one", async () => {
  const { rows } = await load("a;b\n1,5;1,5\n", { columnTypes: { a: "numeric(5,2)", b: "text" } });
  assert.deepEqual(rows, [["1.5", "1,5"]]);
});

Deno.test("untyped dates with the year last stay text, with a note", async () => {
  const { rows, notices } = await load("d\n01/02/2024\n");
  assert.deepEqual(rows, [["01/02/2024"]]);
  assert.match(notices[0].message, /day or the month first.*YYYY-MM-DD/);
});

Deno.test("a seed's table reads its rows only when a value is needed", async () => {
  const seed = await load(CLEAN);
  let reads = 0;
  const table = seedTable(seed, () => (reads++, seed.rows));
  assert.equal(py.length(py.lookUpAttr(table, "rows")), 2);
  assert.equal(py.lookUpAttr(py.lookUpItem(py.lookUpAttr(table, "columns"), 1), "name"), "name");
  assert.deepEqual([table.maxPrecision(2), table.maxLength(1), reads], [2, 4, 0]);
  assert.equal(
    py.toRepr(py.lookUpItem(table, 0)),
    "<agate.Row: (Decimal('1'), 'Zoë', Decimal('1.5'))>",
  );
  py.toList(table);
  assert.equal(reads, 1);
});

Deno.test("rows are handed on before the file has been read to its end", async () => {
  const source = sourceOf(`n\n${"1\n".repeat(5000)}`, 100);
  const info = await inspectSeed(source);
  let chunks = 0;
  async function* open(): AsyncIterable<Uint8Array> {
    for await (const chunk of source.open()) yield (chunks++, chunk);
  }
  await readSeed({ ...source, open }, info)[Symbol.asyncIterator]().next();
  assert.equal(chunks, 1);
});

Deno.test("a seed that changes between the two passes is refused", async () => {
  const info = await inspectSeed(sourceOf("n\n1\n"));
  for (const content of ["n\nx\n", "n\n1\n2\n"]) {
    await assert.rejects(Array.fromAsync(readSeed(sourceOf(content), info)), /changed/);
  }
});

Deno.test("a seed is read from disk, and a missing one is named", async () => {
  const location = await Deno.makeTempFile({ suffix: " é.csv" });
  await Deno.writeTextFile(location, CLEAN);
  assert.equal((await inspectSeed(fileSource(location, "seeds/s.csv"))).rowCount, 2);
  await Deno.remove(location);
  await assert.rejects(
    inspectSeed(fileSource(location, "seeds/s.csv")),
    /"seeds\/s.csv".*not exist/,
  );
});

const AMBIGUOUS = {
  "a row that is too short": ['a,b\n"x\ny",2\n3\n', 4, /1 row.*add a ","/, "a b", ["3", null]],
  "a repeated column name": ["a,b,a\n1,2,3\n", 1, /1 and 3.*"a".*own/, "a b a_2", ["1", "2", "3"]],
  "dates that may have the day first": [
    "d\n01/01/2024\n01/02/2024\n",
    3,
    /day or the month.*YYYY/,
    "d",
    ["01/02/2024"],
  ],
};
for (const [problem, [content, line, message, names, lastRow]] of Object.entries(AMBIGUOUS)) {
  Deno.test(`a seed with ${problem} loads as in dbt, with its place and a fix`, async () => {
    const { notices, columns, rows } = await load(content, AS_DATE);
    assert.deepEqual(notices.map(({ name, place }) => [name, place.line]), [[
      "SeedAmbiguous",
      line,
    ]]);
    assert.match(notices[0].message, message);
    assert.deepEqual([columns.map(({ name }) => name).join(" "), rows.at(-1)], [names, lastRow]);
  });
}
