import assert from "node:assert/strict";
import { execute } from "../../lib/cli/mod.ts";
import { parseYaml } from "../../lib/config/mod.ts";
import { ADAPTER_TYPES, DEFAULT_TYPE } from "../../lib/databases/mod.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import type { Data, DataRecord } from "../../lib/python/mod.ts";
import { TempFolder } from "../files/temp_folder.ts";
import { capturedOutput } from "../support/mod.ts";

const SHARED = "home/.dbt/profiles.yml";

/** Runs a command in a folder. With `typed`, it is as on a terminal where those lines are typed. */
async function run(
  folder: TempFolder,
  command: string,
  { cwd = "", typed }: { cwd?: string; typed?: string[] } = {},
): Promise<{ exitCode: number; output: string; hidden: string[] }> {
  const output = capturedOutput();
  const hidden: string[] = [];
  const { exitCode } = await execute(command.split(" "), {
    cwd: folder.path(cwd),
    env: fixedEnv({ HOME: folder.path("home") }),
    stdout: output,
    stderr: output,
    ask: typed && ((question, options) => {
      if (options?.hidden) hidden.push(question.split(/\W/)[0]);
      return Promise.resolve(typed.shift() ?? assert.fail(`Unexpected question: ${question}`));
    }),
  });
  return { exitCode, output: output.text, hidden };
}

function profile(folder: TempFolder, name: string): Data {
  return (parseYaml({ path: SHARED, text: folder.read(SHARED) }).data as DataRecord)[name];
}

for (const options of ["", " --adapter pglite"]) {
  Deno.test(`init${options} makes a project that builds at once, without a warning`, async () => {
    using folder = new TempFolder();
    assert.equal((await run(folder, `init shop${options}`)).exitCode, 0);
    assert.deepEqual(folder.names(), ["shop"]);
    const { output } = await run(folder, "build", { cwd: "shop" });
    assert.match(output, /Done\. PASS=9 WARN=0 ERROR=0/);
    assert.doesNotMatch(output, /WARNING/);
  });
}

Deno.test("a Postgres profile is appended to the user's profiles.yml", async () => {
  using folder = new TempFolder({ [SHARED]: "# Mine\nold: {outputs: {}}" });
  await run(folder, "init shop --adapter postgres --set port=5433 --set password=0123");
  assert.match(folder.read(SHARED), /^# Mine\nold: \{outputs: \{\}\}\n/);
  const dev = {
    host: "localhost",
    port: 5433,
    user: "postgres",
    password: "0123",
    dbname: "postgres",
  };
  assert.deepEqual(profile(folder, "shop"), {
    target: "dev",
    outputs: { dev: { type: "postgres", ...dev, schema: "analytics", threads: 4 } },
  });
  assert.ok(!folder.names("shop").includes("profiles.yml"));
});

Deno.test("on a terminal, init asks until the answers fit, and hides the password", async () => {
  using folder = new TempFolder();
  const typed = ["my-shop", "shop", "99", "postgres", "db", "many", "", "ada", "pw", "", "", "2"];
  assert.deepEqual((await run(folder, "init", { typed })).hidden, ["password"]);
  assert.match(
    folder.read(SHARED),
    /^shop:[^]*host: db\n *port: 5432\n *user: ada\n[^]*threads: 2/,
  );
  assert.equal((Deno.statSync(folder.path(SHARED)).mode ?? 0) & 0o077, 0);
});

Deno.test("inside a project, init sets up its profile from profile_template.yml", async () => {
  using folder = new TempFolder({
    "dbt_project.yml": "name: p\nprofile: team",
    "profile_template.yml": `fixed: {type: duckdb, target: mine}
prompts:
  _choose_storage: {memory: {_fixed_path: ":memory:"}, file: {path: {hint: a file}}}
  threads: {type: int, default: 2}`,
  });
  await run(folder, "init", { typed: ["2", "a.duckdb", ""] });
  assert.deepEqual(profile(folder, "team"), {
    target: "mine",
    outputs: { mine: { type: "duckdb", path: "a.duckdb", threads: 2 } },
  });
});

Deno.test("init overwrites neither a folder nor a profile", async () => {
  const profiles = "kept: {outputs: {}}\n";
  using folder = new TempFolder({ "shop/mine": "", [SHARED]: profiles });
  assert.match((await run(folder, "init shop")).output, /already exists/);
  assert.deepEqual(folder.names("shop"), ["mine"]);
  assert.match((await run(folder, "init kept --adapter postgres")).output, /left as it is/);
  assert.equal(folder.read(SHARED), profiles);
});

Deno.test("init creates nothing for a bad name, adapter or profile", async () => {
  using folder = new TempFolder();
  for (
    const command of ["init ../up", "init ref", "init a --adapter postgre", "init a --profile none"]
  ) {
    assert.equal((await run(folder, command)).exitCode, 2);
  }
  assert.deepEqual(folder.names(), []);
});

for (
  const [at, type] of [DEFAULT_TYPE, ...ADAPTER_TYPES.filter((it) => it !== DEFAULT_TYPE)].entries()
) {
  Deno.test(`init offers ${type}, and writes a profile that the adapter accepts`, async () => {
    using folder = new TempFolder();
    // Every further question gets "1": the first of a menu, or a name or a number.
    const typed = [String(at + 1), ...Array(20).fill("1")];
    await run(folder, "init shop", { typed });
    const { exitCode, output } = await run(folder, "parse", { cwd: "shop" });
    const profiles = folder.names("shop").includes("profiles.yml") ? "shop/profiles.yml" : SHARED;
    assert.match(folder.read(profiles), new RegExp(`type: ${type}\n`));
    assert.equal(exitCode, 0, output);
  });
}
