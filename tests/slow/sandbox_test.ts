import assert from "node:assert/strict";
import { type Exit, postgresPort, type TestProject, testProject } from "../support/mod.ts";

const MODEL = { "models/a.sql": "select 1 as id" };

function sandboxed(p: TestProject, command: string, env?: Record<string, string>): Promise<Exit> {
  return p.exec(`${command} --sandbox`, { env });
}

function assertAllowed({ exitCode, output }: Exit): void {
  assert.equal(exitCode, 0, output);
}

/** Checks for code 2 and a hint that ends in exactly these flags. */
function assertRefused({ exitCode, output }: Exit, flags: string): void {
  assert.equal(exitCode, 2, output);
  assert.equal(/run again with (.*)/.exec(output)?.[1], flags, output);
}

function readAndWrite(...paths: string[]): string {
  return `--allow-read=${paths.join()} --allow-write=${paths.join()}`;
}

async function relationCount(p: TestProject): Promise<number> {
  const tables = "select 1 from information_schema.tables where table_schema = 'analytics'";
  return (await p.query(tables)).length;
}

Deno.test("parse and ls need no grant, with a local package outside the project", async () => {
  await using shared = await testProject({
    "dbt_project.yml": "name: shared",
    "models/b.sql": "select '{{ env_var('DBT_SEEN') }}'",
  });
  const packages = `packages: [{local: "${shared.root}"}]`;
  await using p = await testProject({ ...MODEL, "packages.yml": packages }, {
    adapter: "postgres",
    env: { DBT_SEEN: "yes" },
  });
  assertAllowed(await sandboxed(p, "deps"));
  assertAllowed(await sandboxed(p, "parse"));
  assertAllowed(await p.exec("deps"));
  assert.equal((await sandboxed(p, "ls -q")).output, "shared.b\ntest.a\n");
});

Deno.test("Postgres needs its own host and port", async () => {
  await using p = await testProject(MODEL, { adapter: "postgres" });
  const flag = `--allow-net=127.0.0.1:${postgresPort()}`;
  assertRefused(await sandboxed(p, "build"), flag);
  assertRefused(await sandboxed(p, `build --allow-net=127.0.0.1:${postgresPort() + 1}`), flag);
  assert.equal(await relationCount(p), 0);
  assertAllowed(await sandboxed(p, "build", { SLUICE_ALLOW: flag }));
  assert.equal(await relationCount(p), 1);
});

Deno.test("DuckDB needs native code, and write access to a file outside target", async () => {
  await using p = await testProject(MODEL, { target: { path: "target/db.duckdb" } });
  assertRefused(await sandboxed(p, "build"), "--allow-ffi");
  assertRefused(await sandboxed(p, "build --allow-ffi=nothing.so"), "--allow-ffi");
  assertAllowed(await sandboxed(p, "build --allow-ffi"));

  await using other = await testProject(MODEL);
  const refused = await sandboxed(other, "build --allow-ffi");
  assert.match(refused.output, /run again with --allow-write=\S+test\.duckdb/);
  assert.equal(other.exists("test.duckdb"), false);
  assertAllowed(await sandboxed(other, "build -A"));
});

Deno.test("DuckDB's SQL reads only the files that are granted", async () => {
  await using outside = await testProject({ "data.csv": "n\n42\n" });
  await using p = await testProject({}, { target: { path: ":memory:" } });
  Deno.symlinkSync(outside.path("data.csv"), p.path("link.csv"));
  const show = (path: string, flags = "") =>
    sandboxed(p, `show -q --inline "select n + 1 from '${path}'" --allow-ffi ${flags}`);
  assert.doesNotMatch((await show(outside.path("data.csv"))).output, /\b43\b.*\|/);
  assert.doesNotMatch((await show(p.path("link.csv"))).output, /\b43\b.*\|/);
  const granted = await show(outside.path("data.csv"), readAndWrite(outside.root));
  assert.match(granted.output, /\b43\b.*\|/);
});

Deno.test("a denied variable is refused, and never replaced by its default", async () => {
  await using p = await testProject({}, { env: { REGION: "north", PGPASSWORD: "pg-Secret" } });
  p.write("models/a.sql", "{{ config(alias=env_var('REGION', 'fallback')) }} select 1");
  assertRefused(await sandboxed(p, "parse"), "--allow-env=REGION");
  assertRefused(await sandboxed(p, "parse --allow-env=REGIONS"), "--allow-env=REGION");
  assertAllowed(await sandboxed(p, "parse --allow-env=OTHER,REGION"));
  assert.match(p.read("target/manifest.json"), /"alias": ?"north"/);
  // The cache of the parse that was allowed is no way around the grant.
  assertRefused(await sandboxed(p, "parse"), "--allow-env=REGION");
  p.write("models/a.sql", "select '{{ env_var('PGPASSWORD') }}'");
  assertRefused(await sandboxed(p, "parse"), "--allow-env=PGPASSWORD");
});

Deno.test("a variable that only a later node reads stops the run before it starts", async () => {
  await using p = await testProject({
    ...MODEL,
    "models/b.sql": "select {{ late() }} as n from {{ ref('a') }}",
    "macros/late.sql": "{% macro late() %}{{ env_var('LATE', 1) if execute }}{% endmacro %}",
  }, { adapter: "postgres" });
  assertRefused(await sandboxed(p, "run --allow-net=127.0.0.1"), "--allow-env=LATE");
  assert.equal(await relationCount(p), 0);
  assertAllowed(await sandboxed(p, "run -s a --allow-net=127.0.0.1"));
});

Deno.test("a variable whose name is computed during the run still gives code 2", async () => {
  await using p = await testProject({
    "models/a.sql": "select {{ env_var('LA' ~ 'TE', 1) if execute }} as n",
  }, { adapter: "postgres" });
  assertRefused(await sandboxed(p, "run --allow-net=127.0.0.1"), "--allow-env=LATE");
});

Deno.test("state outside the project needs read access", async () => {
  await using old = await testProject(MODEL);
  await using p = await testProject(MODEL);
  await old.run("parse");
  const command = `ls -s state:modified --state ${old.path("target")}`;
  const flag = `--allow-read=${old.path("target")}`;
  assertRefused(await sandboxed(p, command), flag);
  assertRefused(await sandboxed(p, `${command} --allow-read=${old.path("models")}`), flag);
  assertAllowed(await sandboxed(p, `${command} ${flag}`));
});

Deno.test("a project cannot grant itself a folder, but the command line can name one", async () => {
  await using outside = await testProject();
  const folder = outside.path("artifacts");
  await using p = await testProject(MODEL, { project: `target-path: ${folder}` });
  assertRefused(await sandboxed(p, "parse"), readAndWrite(folder));
  const narrow = await sandboxed(p, `parse --allow-read --allow-write=${folder}/compiled`);
  assertRefused(narrow, `--allow-write=${folder}`);
  assert.equal(outside.exists("artifacts"), false);
  assertAllowed(await sandboxed(p, `parse ${readAndWrite(folder)}`));
  assertAllowed(await sandboxed(p, `parse --target-path ${outside.path("typed")}`));
  assert.ok(outside.exists("artifacts/manifest.json") && outside.exists("typed/manifest.json"));
});

Deno.test("links lead neither reads nor writes out of the project", async () => {
  await using outside = await testProject({ "private.sql": "select 'private'", "out/keep": "" });
  await using p = await testProject(MODEL);
  // Granting the link, or the whole project, does not grant where the link leads.
  const command = "parse --allow-write=.,target";
  const linked = async (target: string, path: string, flags = readAndWrite): Promise<void> => {
    Deno.symlinkSync(outside.path(target), p.path(path));
    assertRefused(await sandboxed(p, command), flags(outside.path(target)));
    p.remove(path);
  };
  await linked("out", "target");
  p.write("target/compiled/keep", "");
  await linked("out", "target/compiled/test");
  await linked("private.sql", "models/b.sql", (path) => `--allow-read=${path}`);
  p.remove("logs/dbt.log");
  await linked("out/new.log", "logs/dbt.log");
  assert.equal([...Deno.readDirSync(outside.path("out"))].length, 1);
});

Deno.test("a local package that is not a dbt project grants nothing", async () => {
  await using outside = await testProject({ "plain/private.sql": "select 'private'" });
  const folder = outside.path("plain");
  await using p = await testProject({ "packages.yml": `packages: [{local: "${folder}"}]` });
  const { exitCode, output } = await sandboxed(p, "deps");
  assert.equal(exitCode, 2);
  assert.match(output, /--allow-read=/);
});

Deno.test("git needs to be allowed to run, and to read the repository", async () => {
  await using repository = await testProject({ "dbt_project.yml": "name: shared" });
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Start"]]) {
    assert.ok(new Deno.Command("git", { args, cwd: repository.root }).outputSync().success);
  }
  const packages = `packages: [{git: "file://${repository.root}", warn-unpinned: false}]`;
  await using p = await testProject({ "packages.yml": packages });
  const read = `--allow-read=${repository.root}`;
  assertRefused(await sandboxed(p, `deps ${read}`), "--allow-run=git");
  assertRefused(await sandboxed(p, `deps ${read} --allow-run=ls`), "--allow-run=git");
  assertRefused(await sandboxed(p, "deps --allow-run=git"), read);
  assertAllowed(await sandboxed(p, `deps ${read} --allow-run=git`));
  assert.ok(p.exists("dbt_packages/shared/dbt_project.yml"));
});

Deno.test("a tarball is fetched only from a granted host", async () => {
  await using source = await testProject({ "shared/dbt_project.yml": "name: shared" });
  const { create } = await import("tar");
  await create({ gzip: true, cwd: source.root, file: source.path("p.tgz") }, ["shared"]);
  let requests = 0;
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => {
    requests++;
    return new Response(Deno.readFileSync(source.path("p.tgz")));
  });
  const host = `127.0.0.1:${server.addr.port}`;
  const packages = `packages: [{tarball: "http://${host}/p.tgz", name: shared}]`;
  await using p = await testProject({ "packages.yml": packages });
  assertRefused(await sandboxed(p, "deps"), `--allow-net=${host}`);
  assert.equal(requests, 0);
  assertAllowed(await sandboxed(p, `deps --allow-net=${host}`));
  assert.ok(p.exists("dbt_packages/shared/dbt_project.yml"));
});

Deno.test("debug --permissions prints flags that are enough, without holding them", async () => {
  await using p = await testProject({ "models/a.sql": "select {{ env_var('N') }} as n" }, {
    adapter: "postgres",
    target: { password: "{{ env_var('WAREHOUSE_KEY') }}" },
    env: { N: "1", WAREHOUSE_KEY: "Scratch-pw-1" },
  });
  const { stdout } = await sandboxed(p, "debug --permissions -q");
  assert.equal(stdout, `--allow-net=127.0.0.1:${postgresPort()} --allow-env=N,WAREHOUSE_KEY\n`);
  assertAllowed(await sandboxed(p, "build", { SLUICE_ALLOW: stdout }));
});

Deno.test("debug --permissions asks for a variable that decides where to connect", async () => {
  const target = { host: "{{ env_var('WAREHOUSE', 'localhost') }}" };
  await using p = await testProject(MODEL, { adapter: "postgres", target });
  assertRefused(await sandboxed(p, "debug --permissions"), "--allow-env=WAREHOUSE");
});

Deno.test("under deno run, Deno's flags are the grants and --sandbox cannot widen them", async () => {
  await using p = await testProject(MODEL, { adapter: "postgres" });
  const deno = ["--allow-read", `--allow-write=${p.root}`, "--allow-env=DBT_*,PG*"];
  const flag = `--allow-net=127.0.0.1:${postgresPort()}`;
  assertAllowed(await p.exec("parse", { deno }));
  assertRefused(await p.exec("run --allow-net", { deno }), flag);
  assertRefused(await p.exec("run --sandbox -A", { deno }), flag);
  assertAllowed(await p.exec("run", { deno: [...deno, flag] }));
});

Deno.test("no template reaches JavaScript or a file", async () => {
  const subjects = "range, '', [], {}, 1, none, ref, this, adapter, api, modules, modules.re, " +
    "config, var, target, model, graph, exceptions, builtins, flags, run_started_at, cycler(1)";
  await using p = await testProject({
    "private.txt": "private-text",
    "analyses/reach.sql": `{% if execute %}{% for subject in [${subjects}] %}
      {% for name in ['constructor', '__proto__', 'prototype', '__class__', 'toString', 'getAttr'] %}
        {% if subject[name] is defined or subject | attr(name) is defined %}reached {{ name }}{% endif %}
      {% endfor %}{% endfor %}{% endif %}
      {% if Deno is defined or globalThis is defined or process is defined %}reached global{% endif %}`,
  }, { target: { path: ":memory:" } });
  assertAllowed(await sandboxed(p, "compile --allow-ffi"));
  assert.equal(p.read("target/compiled/test/analyses/reach.sql").trim(), "");
  for (
    const tag of ["include 'private.txt'", "import 'private.txt' as m", "extends 'private.txt'"]
  ) {
    const { success, output } = await p.run(["compile", "--inline", `{% ${tag} %}`]);
    assert.ok(!success && !output.includes("private-text"), output);
  }
});
