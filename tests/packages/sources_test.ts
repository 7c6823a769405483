import assert from "node:assert/strict";
import { resolveLimits } from "../../lib/flags/mod.ts";
import { failureOf } from "../config/settings.ts";
import { DepsProject } from "./deps_project.ts";
import type { ArchiveFiles } from "./test_hub.ts";

const PROJECT = { "top/dbt_project.yml": "name: inner" };

function wantArchive(p: DepsProject, files: ArchiveFiles): void {
  p.want({ tarball: p.hub.serveArchive("/a.tgz", { ...PROJECT, ...files }), name: "a" });
}

Deno.test("an archive is installed under its given name, with links turned into copies", async () => {
  await using p = new DepsProject();
  wantArchive(p, {
    "top/alias": { link: "macros" },
    "top/macros/m.sql": "m",
    "top/tests/up": { link: ".." },
  });
  assert.deepEqual((await p.deps()).length, 1);
  assert.deepEqual(p.folder.names("p/dbt_packages/a"), ["alias", "dbt_project.yml", "macros"]);
  assert.equal(p.folder.read("p/dbt_packages/a/alias/m.sql"), "m");
});

Deno.test("no entry of an archive leads outside", async () => {
  await using p = new DepsProject();
  const escapes: ArchiveFiles[] = [
    { "top/../../../../../escaped": "x" },
    { [p.folder.path("escaped")]: "x" },
    { "top\\..\\..\\escaped": "x" },
    { "top/out": { link: p.folder.root }, "top/out/escaped": "x" },
    { "top/out": { link: "../../../../.." } },
  ];
  for (const files of escapes) {
    wantArchive(p, files);
    assert.match(await failureOf(p.deps()), /leads outside the package/);
    assert.deepEqual([p.folder.names(), p.folder.names("p")], [["p"], [
      "dbt_project.yml",
      "packages.yml",
    ]]);
  }
  p.want({ tarball: `file://${p.folder.path("p/packages.yml")}`, name: "a" });
  assert.match(await failureOf(p.deps()), /not an http or https URL/);
});

Deno.test("a package that unpacks past the limit is refused", async () => {
  await using p = new DepsProject();
  const limits = resolveLimits(["package_size=100kb"]);
  const copies = Object.fromEntries([1, 2, 3].map((n) => [`top/copy${n}`, { link: "big" }]));
  for (
    const files of [{ "top/big": "0".repeat(200_000) }, {
      "top/big": "0".repeat(40_000),
      ...copies,
    }]
  ) {
    wantArchive(p, files);
    assert.match(await failureOf(p.deps({ limits })), /more than 102400 bytes[^]*package_size/);
  }
  p.commit("repo", { "dbt_project.yml": "name: g", big: "0".repeat(200_000) });
  p.want({ git: p.folder.path("repo") });
  assert.match(await failureOf(p.deps({ limits })), /more than 102400 bytes/);
});

Deno.test("a secret in a URL reaches the server, but no file and no message", async () => {
  await using p = new DepsProject();
  p.hub.serveArchive("/t0ken/a.tgz", PROJECT);
  p.want({ tarball: `${p.hub.url}/{{ env_var('DBT_ENV_SECRET_T') }}/a.tgz`, name: "a" });
  for (const _ of ["resolved", "locked"]) {
    await p.deps({}, { DBT_ENV_SECRET_T: "t0ken" });
    assert.doesNotMatch(p.output + p.folder.read("p/package-lock.yml"), /t0ken/);
  }
  assert.doesNotMatch(await failureOf(p.deps({}, { DBT_ENV_SECRET_T: "wr0ng" })), /wr0ng/);
});

Deno.test("a git package is fetched by tag, branch or commit, and locked to the commit", async () => {
  await using p = new DepsProject();
  const git = p.folder.path("repo");
  const first = p.commit("repo", { "dbt_project.yml": "name: g" });
  p.git("repo", "tag", "--annotate", "--message=One", "1.0");
  const second = p.commit("repo", { "new.sql": "" });
  const commits = { "1.0": first, [first]: first, [first.slice(0, 9)]: first, main: second };
  for (const [revision, commit] of Object.entries(commits)) {
    p.want({ git: `file://${git}`, revision });
    assert.deepEqual(await p.deps(), [`g ${commit}`]);
    assert.equal(p.output.includes("DepsUnpinned"), revision === "main");
  }
  p.commit("repo", { "newer.sql": "" });
  assert.deepEqual(await p.deps(), [`g ${second}`]);
  assert.deepEqual(p.folder.names("p/dbt_packages/g"), ["dbt_project.yml", "new.sql"]);
  p.want({ git, revision: "nope" });
  assert.match(await failureOf(p.deps()), /Cannot fetch the revision "nope"/);
});

Deno.test("a revision that a package needs settles an unpinned one, and two revisions conflict", async () => {
  await using p = new DepsProject();
  const git = p.folder.path("repo");
  const first = p.commit("repo", { "dbt_project.yml": "name: g" });
  p.commit("repo", { "new.sql": "" });
  p.folder.write("l/dbt_project.yml", "name: l");
  p.folder.write("l/packages.yml", JSON.stringify({ packages: [{ git, revision: first }] }));
  p.want({ git }, { local: "../l" });
  assert.deepEqual(await p.deps(), [`g ${first}`, "l ../l"]);
  p.want({ git, revision: "main" }, { local: "../l" });
  assert.match(await failureOf(p.deps()), /Different revisions/);
});

Deno.test("a repository's subdirectory is installed without the links that leave it", async () => {
  await using p = new DepsProject();
  p.folder.link("repo/sub/inside.yml", "dbt_project.yml");
  p.folder.link("repo/sub/beside", "../README");
  p.folder.link("repo/sub/and_back", "../sub/dbt_project.yml");
  p.folder.link("repo/sub/absolute", p.folder.path("p"));
  p.commit("repo", { "sub/dbt_project.yml": "name: g", README: "" });
  p.want({ git: p.folder.path("repo"), subdirectory: "sub" });
  await p.deps();
  assert.deepEqual(p.folder.names("p/dbt_packages/g"), ["dbt_project.yml", "inside.yml"]);
  for (const subdirectory of ["sub/absolute", "../../.."]) {
    p.want({ git: p.folder.path("repo"), subdirectory });
    assert.match(await failureOf(p.deps()), /not a folder inside the repository/);
  }
});

Deno.test("a git URL or revision is never taken for an option or a command", async () => {
  await using p = new DepsProject();
  const git = p.folder.path("repo");
  p.commit("repo", { "dbt_project.yml": "name: g" });
  const command = `touch ${p.folder.path("ran")}`;
  const entries = [
    { git: `--upload-pack=${command}` },
    { git: `ext::${command}` },
    { git: "ssh://-oProxyCommand=false/x" },
    { git, revision: `--upload-pack=${command}` },
    { git, revision: "main:refs/heads/x" },
  ];
  for (const entry of entries) {
    p.want(entry);
    assert.match(await failureOf(p.deps()), /is not the (address|name) of/);
  }
  assert.deepEqual(p.folder.names(), ["p", "repo"]);
});

Deno.test("a local package is linked, and is neither lost nor changed when it is dropped", async () => {
  await using p = new DepsProject();
  p.folder.write("l/dbt_project.yml", "name: l");
  await p.deps({ add_package: "../l", source: "local" });
  p.folder.write("l/new.sql", "new");
  assert.equal(p.folder.read("p/dbt_packages/l/new.sql"), "new");
  p.want();
  Deno.removeSync(p.folder.path("p/package-lock.yml"));
  await p.deps();
  assert.deepEqual([p.folder.names("p/dbt_packages"), p.folder.names("l")], [[], [
    "dbt_project.yml",
    "new.sql",
  ]]);
});

Deno.test("two packages cannot share a name", async () => {
  await using p = new DepsProject();
  for (const folder of ["a", "b"]) p.folder.write(`${folder}/dbt_project.yml`, "name: same");
  p.want({ local: "../a" }, { local: "~/a/" }, { local: "../b" });
  assert.match(
    await failureOf(p.deps({}, { HOME: p.folder.root })),
    /Both ..\/a and ..\/b are named "same"/,
  );
});

Deno.test("deps removes nothing but packages from a folder that may be the user's", async () => {
  await using p = new DepsProject();
  p.folder.write("shared/notes/a.txt", "");
  p.folder.write("shared/old/dbt_project.yml", "name: old");
  p.folder.write("p/dbt_project.yml", "name: p\npackages-install-path: ../shared");
  await p.deps();
  assert.deepEqual(p.folder.names("shared"), ["notes"]);
  for (const path of [".", "..", "models"]) {
    p.folder.write("p/dbt_project.yml", `name: p\npackages-install-path: "${path}"`);
    assert.match(await failureOf(p.deps()), /holds the project's own files/);
  }
});

Deno.test("deps needs none of the vars and variables that configs read", async () => {
  await using p = new DepsProject();
  p.folder.write(
    "p/dbt_project.yml",
    `name: p\nmodels: {+enabled: "{{ env_var('NO') | as_bool }}"}`,
  );
  assert.deepEqual(await p.deps(), []);
});
