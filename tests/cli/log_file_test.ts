import assert from "node:assert/strict";
import { LogFile } from "../../lib/cli/output/log_file.ts";
import { testProject } from "../support/mod.ts";

Deno.test("a full log moves aside, and five older ones are kept", async () => {
  await using p = await testProject();
  const file = new LogFile(p.path("logs/dbt.log"), 10, (error) => assert.fail(error as Error));
  for (let line = 1; line <= 8; line++) file.write(`line ${line}\n`);
  file.close();
  const kept = ["", ".1", ".5"].map((suffix) => p.read(`logs/dbt.log${suffix}`));
  assert.deepEqual(kept, ["line 8\n", "line 7\n", "line 3\n"]);
  assert.equal(p.exists("logs/dbt.log.6"), false);
});

Deno.test("a log that cannot be written is mentioned once, and the command succeeds", async () => {
  await using p = await testProject({ logs: "a file, not a folder" });
  const { success, output } = await p.run("parse");
  assert.ok(success, output);
  assert.equal(output.match(/Cannot write .*dbt\.log/g)?.length, 1);
});

Deno.test("the log holds the SQL that the console leaves out", async () => {
  await using p = await testProject({ "models/a.sql": "select 12345 as n" });
  const { output } = await p.run("run");
  assert.doesNotMatch(output, /12345/);
  assert.match(
    p.read("logs/dbt.log"),
    /\[debug\] \[Thread-\d+ \(worker\)\]: On model\.test\.a:[^]*12345/,
  );
});

Deno.test("the log has its own folder, format and level", async () => {
  await using p = await testProject();
  await p.run("parse --log-path other --log-format-file json --log-level-file info");
  const lines = p.read("other/dbt.log").trim().split("\n").map((line) => JSON.parse(line).info);
  assert.equal(lines[0].name, "MainReportVersion");
  assert.ok(lines.every(({ level }) => level !== "debug"));
  await p.run("parse --log-level-file none");
  assert.equal(p.exists("logs"), false);
});
