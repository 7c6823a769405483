import assert from "node:assert/strict";
import { textWidth } from "../../lib/events/mod.ts";
import { inTerminal, testProject } from "../support/mod.ts";

const ON_LINUX = { ignore: Deno.build.os !== "linux" };
const tooWide = (lines) => lines.filter((line) => textWidth(line) > 80);

Deno.test(
  "at 80 columns, a build folds what it skips and ends with its errors",
  ON_LINUX,
  async () => {
    const readers = Array.from({ length: 12 }, (_, at) => [
      `models/int_support__requester_wait_${at}.sql`,
      "from {{ ref('tickets') }}",
    ]);
    await using p = await testProject({
      ...Object.fromEntries(readers),
      "models/tickets.sql": "select range - 3 as id, repeat('word ', 30) as note from range(4)",
      "tests/negative.sql": "from {{ ref('tickets') }} where id < 0",
      "tests/zero.sql": "{{ config(severity='warn') }} from {{ ref('tickets') }} where id = 0",
    }, { project: "log-path: old_logs\non-run-end: select 1" });
    const { exitCode, lines } = await inTerminal(p.root, "build", "--show-failures");
    const screen = lines.join("\n");
    assert.equal(exitCode, 1, screen);
    assert.equal(lines.filter((line) => line.includes("requester")).length, 1, screen);
    assert.match(screen, /^- 12 skipped: int_support__requester_wait_\d+, .*…$/m);
    assert.match(
      screen,
      /deprecated features[^]*Warning in test zero[^]*Failure in test negative[^]*\| -3 \| word .*… \|/,
    );
    assert.match(lines.at(-1), /^Done\. PASS=2 WARN=1 ERROR=1 SKIP=12/);
    // A message is left for the terminal to wrap.
    assert.deepEqual(tooWide(lines).filter((line) => !line.startsWith("[WARNING]")), []);
  },
);

Deno.test("at 80 columns, show keeps every column in sight", ON_LINUX, async () => {
  await using p = await testProject();
  const numbers = Array.from({ length: 8 }, (_, at) => `${at}234567.25 as amount_in_euros_${at}`);
  const sql = `select repeat('東京', 40) as city, ${numbers}`;
  const { exitCode, lines } = await inTerminal(p.root, "show", "-q", "--inline", sql);
  const screen = lines.join("\n");
  assert.equal(exitCode, 0, screen);
  assert.deepEqual(tooWide(lines), []);
  assert.equal(screen.match(/ amount_in_euros_\d /g).length, 8);
  assert.equal(screen.match(/234567\.25 \|/g).length, 8);
  for (const grid of screen.split("\n\n")) {
    assert.equal(new Set(grid.split("\n").map(textWidth)).size, 1, grid);
  }
});
