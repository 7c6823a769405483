import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { renameSync } from "node:fs";
import { testProject } from "../support/mod.ts";

const FILES = {
  "dbt_project.yml": "name: test\nprofile: test\nvars:\n  word: déjà\n",
  "macros/año/m.sql": "{% macro greet() %}\n'¡{{ var('word') }}!'\n{% endmacro %}\n",
  "models/über all/a.sql":
    "-- café\nselect name, {{ greet() }} as said\nfrom {{ ref('people') }}\n",
  "models/über all/my notes.md": "{% docs a %}\nNaïve\nnotes\n{% enddocs %}\n",
  "models/über all/my tests.yml": `models:
  - name: a
    description: "{{ doc('a') }}"
    columns:
      - name: name
        description: |
          Zoë's
          name
        data_tests: [unique]
`,
  "seeds/señas/people.csv": "name\nZoë\n",
};

const FORMS = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  "CRLF": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
};

async function built(encode) {
  const files = Object.entries(FILES).map(([path, text]) => [path, encode(text)]);
  await using project = await testProject(Object.fromEntries(files));
  const { success, output, statuses } = await project.run("build");
  assert.ok(success, output);
  const { description, columns, compiled_code } = project.manifest().nodes["model.test.a"];
  const rows = await project.query("from analytics.a");
  return { output, result: { statuses, rows, description, columns, compiled_code } };
}

Deno.test("a project gives the same result however its files were saved", async () => {
  const clean = await built((text) => text);
  assert.deepEqual(clean.result.rows, [{ name: "Zoë", said: "¡déjà!" }]);
  for (const [form, encode] of Object.entries(FORMS)) {
    const { result, output } = await built(encode);
    // As in dbt Core, a docs block keeps its line ends.
    const description = form === "CRLF" ? "Naïve\r\nnotes" : clean.result.description;
    assert.deepEqual(result, { ...clean.result, description }, form);
    const mentions = output.match(/windows-1252/gi)?.length ?? 0;
    assert.equal(mentions, form === "Windows-1252" ? Object.keys(FILES).length : 0, output);
  }
});

Deno.test("a project whose folder was renamed builds as if it had been parsed afresh", async () => {
  await using project = await testProject({
    ...FILES,
    "profiles.yml": "test: { target: d, outputs: { d: { type: duckdb } } }",
  });
  assert.ok((await project.run("build")).success);
  const moved = `${project.root} moved`;
  renameSync(project.root, moved);
  Deno.mkdirSync(project.root);
  try {
    const { success, output } = await project.run([
      "build",
      "--project-dir",
      moved,
      "--profiles-dir",
      moved,
    ]);
    assert.ok(success, output);
  } finally {
    Deno.removeSync(moved, { recursive: true });
  }
});
