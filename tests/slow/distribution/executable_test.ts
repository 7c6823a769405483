import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { globSync } from "node:fs";
import { bundleProgram, PROGRAM_ENTRY } from "../../../scripts/packaging/bundle_program.ts";
import { compileCommand, writePayload } from "../../../scripts/packaging/executable_payload.ts";
import { DENO_FLAGS } from "../../../scripts/packaging/package_facts.ts";
import { smokeTest } from "../../../scripts/smoke_test.ts";
import { exitOf, testProject } from "../../support/mod.ts";

/** An entry of the file table that `deno compile` writes into an executable. */
interface Entry {
  Dir?: { n: string; e: Entry[] };
  File?: { n: string };
}

function embeddedFiles(executable: string): string[] {
  const bytes = Buffer.from(Deno.readFileSync(executable).buffer);
  const start = bytes.lastIndexOf('[{"File":{"n":"THIRD_PARTY_LICENSES"');
  assert.ok(start > 0, "The executable has no file table");
  const length = Number(bytes.readBigUInt64LE(start - 8));
  const paths = (entries: Entry[]): string[] =>
    entries.flatMap(({ Dir, File }) =>
      Dir ? paths(Dir.e).map((path) => `${Dir.n}/${path}`) : File ? [File.n] : []
    );
  return paths(JSON.parse(bytes.toString("utf8", start, start + length)));
}

Deno.test("the executable's payload", async (test) => {
  await using p = await testProject({ "models/one.sql": "select 1 as n" });
  const payload = p.path("payload");
  await writePayload(await bundleProgram(), Deno.build.target, payload);
  async function compile(env) {
    const built = await compileCommand(payload, Deno.build.target, p.path("sluice"), { env })
      .output();
    assert.ok(built.success, exitOf(built).output);
  }

  // Deno itself stands in for the `denort` runtime, which needs a download. What results cannot run.
  await test.step("holds every script and asset, and one DuckDB", async () => {
    await compile({ DENORT_BIN: Deno.execPath() });
    const files = embeddedFiles(p.path("sluice"));
    const wanted = globSync("{js,native}/*", { cwd: payload }).map((path) =>
      path.replaceAll("\\", "/")
    );
    assert.deepEqual(wanted.filter((file) => !files.includes(file)), []);
    assert.equal(files.filter((file) => file.includes("duckdb.node")).length, 1);
  });

  const cache = p.path("cache");
  async function sluice(command, env = {}) {
    const target = ["--target-path", crypto.randomUUID()];
    const args = [
      "run",
      ...DENO_FLAGS,
      `--config=${payload}/deno.json`,
      `${payload}/${PROGRAM_ENTRY}`,
      command,
      ...target,
      "--sandbox",
      "--allow-ffi",
    ];
    const denoCache = { DENO_DIR: p.path("deno") };
    const ended = await new Deno.Command(Deno.execPath(), {
      args,
      cwd: p.root,
      env: { ...denoCache, XDG_CACHE_HOME: cache, ...env },
    }).output();
    assert.ok(ended.success, exitOf(ended).output);
  }

  await test.step("run by Deno, unpacks DuckDB once and only on first use, also in parallel", async () => {
    p.write("profiles.yml", "test: {outputs: {default: {type: duckdb, path: ':memory:'}}}");
    await sluice("parse");
    assert.ok(!p.exists("cache"));
    await Promise.all([sluice("run"), sluice("run"), sluice("run")]);
    assert.equal(globSync("sluice/*", { cwd: cache }).length, 1);
  });

  await test.step("run by Deno, does without a cache that it cannot write", async () => {
    Deno.mkdirSync(p.path("tmp"));
    await sluice("run", { XDG_CACHE_HOME: p.path("profiles.yml"), TMPDIR: p.path("tmp") });
    assert.deepEqual(globSync("sluice-*", { cwd: p.path("tmp") }), []);
  });

  if (!Deno.env.get("DENORT_BIN")) return;
  await test.step("as an executable, starts and builds a project", async () => {
    await compile({});
    await smokeTest([p.path("sluice")]);
  });
});
