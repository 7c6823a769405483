import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { failureOf } from "../config/settings.ts";
import { runSluice } from "../support/mod.ts";
import { DepsProject } from "./deps_project.ts";

/** Runs `deps` with a git that finds each address in a folder, and can reach nothing else. */
async function deps(
  p: DepsProject,
  folders: Record<string, string>,
  env: Record<string, string> = {},
): Promise<string> {
  const settings = Object.entries(folders).flatMap(([address, folder], at) => [
    [`GIT_CONFIG_KEY_${at}`, `url.${pathToFileURL(p.folder.path(folder))}/.insteadOf`],
    [`GIT_CONFIG_VALUE_${at}`, address],
  ]);
  const { exitCode, stdout, stderr } = await runSluice(["deps", "--debug"], {
    cwd: p.folder.path("p"),
    env: {
      ...Object.fromEntries(settings),
      GIT_CONFIG_COUNT: `${settings.length / 2}`,
      GIT_ALLOW_PROTOCOL: "file",
      ...env,
    },
  });
  assert.equal(exitCode, 0, stdout + stderr);
  return stdout + stderr;
}

Deno.test("a private package is fetched from its provider by SSH, and locked by its name", async () => {
  await using p = new DepsProject();
  const commit = p.commit("hub/acme/one.git", { "dbt_project.yml": "name: one" });
  p.commit("lab/acme/team/two.git", { "dbt_project.yml": "name: two" });
  p.commit("ado/acme/data/three", { "dbt_project.yml": "name: three" });
  p.want(
    { private: "acme/one" },
    { private: "acme/team/two", provider: "gitlab" },
    { private: "acme/data/three", provider: "ado" },
  );
  const folders = {
    "git@github.com:": "hub",
    "git@gitlab.com:": "lab",
    "git@ssh.dev.azure.com:v3/": "ado",
  };
  await deps(p, folders);
  const lock = p.folder.read("p/package-lock.yml");
  assert.match(lock, new RegExp(`private: acme/one\\n +revision: ${commit}[^]*provider: gitlab`));
  p.commit("hub/acme/one.git", { "later.txt": "" });
  await deps(p, folders);
  assert.deepEqual(p.folder.names("p/dbt_packages"), ["one", "three", "two"]);
  assert.deepEqual(p.folder.names("p/dbt_packages/one"), ["dbt_project.yml"]);
});

Deno.test("a listed account's token fetches a private package, and is written nowhere", async () => {
  await using p = new DepsProject();
  p.commit("own/acme/one.git", { "dbt_project.yml": "name: one" });
  p.want({ private: "acme/one" });
  const account = {
    org: "acme",
    provider: "github",
    token: "s3cret-token",
    url: "https://{token}@git.invalid/acme/{repo}.git",
  };
  const env = { DBT_ENV_PRIVATE_GIT_PROVIDER_INFO: JSON.stringify([account]) };
  const output = await deps(p, { "https://s3cret-token@git.invalid/": "own" }, env);
  assert.deepEqual(p.folder.names("p/dbt_packages"), ["one"]);
  assert.doesNotMatch(output + p.folder.read("p/package-lock.yml"), /s3cret/);

  const mistakes: [object, RegExp][] = [
    [{ private: "other/one" }, /No entry of/],
    [{ private: "one" }, /organization\/repository/],
    [{ private: "acme/one", provider: "ado" }, /organization\/project\/repository/],
    [{ private: "acme/one", provider: "forge" }, /not a provider/],
  ];
  for (const [entry, wanted] of mistakes) {
    p.want(entry);
    assert.match(await failureOf(p.deps({}, env)), wanted);
  }
});
