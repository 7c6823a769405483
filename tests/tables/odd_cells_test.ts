import assert from "node:assert/strict";
import { load } from "./seed_files.ts";

const ROWS = "1,fern,1234.50\n2,moss,0.75\n3,ivy,20.10\n";
const PLANTS = `id,plant,amount\n${ROWS}`;

async function read(content: string) {
  const { columns, notices } = await load(content);
  const warnings = notices.filter(({ name }) => name === "SeedAmbiguous");
  return {
    types: columns.map(({ type }) => type).join(),
    warnings: warnings.map(({ place, message }) => `${place.line}: ${message}`),
  };
}

Deno.test("an odd cell that makes a column text keeps dbt's types, and is named", async () => {
  const cases: [content: string, types: string, warning: RegExp][] = [
    [`${PLANTS}4,reed,−20.10`, "number,text,text", /^5: .*"amount" holds "−20.10".*minus sign/],
    [`${PLANTS}Total,,1255.35`, "text,text,number", /^5: .*"id" holds "Total".*total row/],
    [`${PLANTS}4,reed,1\u00a0200`, "number,text,text", /^5: .*no-break space/],
    ["on\n#N/A\n2024-01-01\n2024-01-02", "text", /^2: .*are dates.*leave the cell empty/],
    ["ok\ntrue\nyes\nfalse", "text", /^3: .*"yes".*are booleans/],
    [`n\nx\n${"1\n".repeat(20)}y`, "text", /^2: .*"x".*all but 1 of the others/],
    [`Details,,Values\n${PLANTS}`, "text,text,text", /^2: .*"id".*header looks like two rows/],
    [`id,plant,amount\nno.,name,EUR\n${ROWS}`, "text,text,text", /^2: .*two rows/],
  ];
  for (const [content, types, warning] of cases) {
    const found = await read(content);
    assert.deepEqual([found.types, found.warnings.length], [types, 1], content);
    assert.match(found.warnings[0], warning);
  }
});

Deno.test("a column of mixed codes, or one with a declared type, gets no warning", async () => {
  assert.deepEqual((await read("code\n1\nA2\n3\nB4\n5\nC6")).warnings, []);
  assert.deepEqual((await read(PLANTS)).warnings, []);
  assert.deepEqual((await load(`${PLANTS}Total,,1`, { columnTypes: { id: "text" } })).notices, []);
});
