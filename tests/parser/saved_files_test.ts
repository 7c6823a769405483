import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { parse } from "./parsed_project.ts";

const FILES = {
  "models/café été/a.sql":
    "{% docs .id %}Clé\nunique{% enddocs %}\nselect 'é' as id\nfrom {{ ref('b') }}",
  "models/b.sql": "select 1",
  "models/d.md": "{% docs long %}\nDéjà\nvu\n{% enddocs %}",
  "models/s.yml":
    `models:\n  - name: b\n    description: |\n      Ligne\n      {{ doc('long') }}\n`,
};

const ENCODINGS: Record<string, (text: string) => Uint8Array> = {
  "a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
};

function saved(encode: (text: string) => Uint8Array): Record<string, Uint8Array> {
  return Object.fromEntries(Object.entries(FILES).map(([path, text]) => [path, encode(text)]));
}

for (const [name, encode] of Object.entries(ENCODINGS)) {
  Deno.test(`files with ${name} give the manifest of clean ones`, async () => {
    assert.deepEqual((await parse(saved(encode))).manifest, (await parse(FILES)).manifest);
  });
}

Deno.test("files with CRLF read as clean ones, but for the line ends of a docs block", async () => {
  const { model } = await parse(saved((text) => Buffer.from(text.replaceAll("\n", "\r\n"))));
  assert.equal(model("b").description, "Ligne\nDéjà\r\nvu");
  assert.equal(model("a").columns.id.description, "Clé\nunique");
  assert.deepEqual(model("a").depends_on.nodes, ["model.shop.b"]);
});

Deno.test("an empty or comment-only property file is fine", async () => {
  const { warnings } = await parse({ "models/a.yml": "", "models/b.yml": "# later\n" });
  assert.deepEqual(warnings, []);
});
