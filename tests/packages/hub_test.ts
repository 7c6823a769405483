import assert from "node:assert/strict";
import { failureOf } from "../config/settings.ts";
import { DepsProject } from "./deps_project.ts";

const ANY = [">=0.0.0"];
const hub = (name: string, version: string | string[] = ANY) => ({
  package: `acme/${name}`,
  version,
});

Deno.test("the newest versions are installed with what they need, and locked as dbt locks them", async () => {
  await using p = new DepsProject();
  for (const version of ["1.9.0", "1.10.0", "1.11.0-b1", "2.0.0"]) {
    p.hub.publish("a", version, { b: ANY });
  }
  p.hub.publish("b", "0.1.0");
  p.want(hub("a", [">=1.0.0", "<2.0.0"]));
  assert.deepEqual(await p.deps(), ["a 1.10.0", "b 0.1.0"]);
  assert.deepEqual(p.folder.names("p/dbt_packages"), ["a", "b"]);
  assert.match(p.folder.read("p/dbt_packages/a/dbt_project.yml"), /1.10.0/);
  assert.match(p.output, /2.0.0 is available/);
  assert.equal(
    p.folder.read("p/package-lock.yml"),
    `packages:
  - name: a
    package: acme/a
    version: 1.10.0
  - name: b
    package: acme/b
    version: 0.1.0
sha1_hash: 37fc41cf5467d7b51c1549c2d03a814c0142642c
`,
  );
});

Deno.test("the lock holds until --upgrade is given or the list changes", async () => {
  await using p = new DepsProject();
  p.hub.publish("a", "1.0.0");
  p.want(hub("a"));
  await p.deps({ lock: true });
  assert.deepEqual(p.folder.names("p"), ["dbt_project.yml", "package-lock.yml", "packages.yml"]);
  p.hub.publish("a", "1.1.0");
  assert.deepEqual(await p.deps(), ["a 1.0.0"]);
  assert.deepEqual(await p.deps({ upgrade: true }), ["a 1.1.0"]);
  p.hub.publish("b", "1.0.0");
  p.want(hub("b"));
  await p.deps();
  assert.deepEqual(p.folder.names("p/dbt_packages"), ["b"]);
});

Deno.test("prereleases and releases for another dbt are installed only when asked for", async () => {
  await using p = new DepsProject();
  p.hub.publish("a", "1.0.0");
  p.hub.publish("a", "1.1.0-rc1");
  p.hub.publish("a", "2.0.0", {}, { require_dbt_version: [">=2.0.0"] });
  p.want({ ...hub("a"), install_prerelease: true });
  assert.deepEqual(await p.deps(), ["a 1.1.0-rc1"]);
  p.want(hub("a", "2.0.0"));
  assert.match(await failureOf(p.deps()), /another dbt version/);
  assert.deepEqual(await p.deps({ version_check: false }), ["a 2.0.0"]);
});

Deno.test("an older version is taken when the newest clashes, however many packages lie between", async () => {
  await using p = new DepsProject();
  const between = Array.from({ length: 12 }, (_, n) => `m${n}`);
  for (const major of [1, 2, 3, 4, 5]) {
    for (const name of ["base", ...between]) p.hub.publish(name, `${major}.0.0`);
    p.hub.publish("first", `${major}.0.0`, { base: [`${major}.0.0`] });
  }
  p.hub.publish("last", "1.0.0", { base: ["<3.0.0"] });
  p.want(...["base", "first", ...between, "last"].map((name) => hub(name)));
  assert.deepEqual((await p.deps({ lock: true })).slice(0, 3), [
    "base 2.0.0",
    "first 2.0.0",
    "m0 5.0.0",
  ]);
});

Deno.test("a conflict says who wants what", async () => {
  await using p = new DepsProject();
  p.hub.publish("a", "1.0.0", { b: ["<2.0.0"] });
  for (const version of ["1.0.0", "2.0.0"]) p.hub.publish("b", version);
  p.want(hub("a"), hub("b", "2.0.0"));
  assert.match(
    await failureOf(p.deps()),
    /this project: 2.0.0\n.*acme.a \(version 1.0.0\): <2.0.0/,
  );
  p.want(hub("bb"));
  assert.match(await failureOf(p.deps()), /packages.yml:1[^]*Did you mean "acme.b"/);
});

Deno.test("a failed deps leaves the packages, the lock and the list as they were", async () => {
  await using p = new DepsProject();
  p.hub.publish("a", "1.0.0");
  p.want(hub("a"));
  await p.deps();
  const files = ["package-lock.yml", "packages.yml", "dbt_packages/a/dbt_project.yml"];
  const state =
    () => [p.folder.names("p/dbt_packages"), files.map((path) => p.folder.read(`p/${path}`))];
  const before = state();
  p.hub.publish("a", "2.0.0");
  p.hub.publish("b", "1.0.0");
  const whole = await p.hub.routes.get("/b-1.0.0.tgz")!().bytes();
  const faults = [
    new Response("<html>"),
    new Response(whole.slice(0, 40)),
    new Response(null, { status: 403 }),
  ];
  for (const response of faults) {
    p.hub.routes.set("/b-1.0.0.tgz", () => response);
    assert.match(
      await failureOf(p.deps({ add_package: "acme/b@1.0.0" })),
      /archive of acme.b 1.0.0/,
    );
    assert.deepEqual(state(), before);
  }
});

Deno.test("a server's passing failure is tried again", async () => {
  await using p = new DepsProject();
  p.hub.publish("a", "1.0.0");
  p.hub.routes.set("/api/v1/acme/a.json", () => {
    p.hub.routes.delete("/api/v1/acme/a.json");
    return new Response(null, { status: 503 });
  });
  p.want(hub("a"));
  assert.deepEqual(await p.deps(), ["a 1.0.0"]);
});

Deno.test("--add-package keeps comments, and replaces an entry for the same package", async () => {
  await using p = new DepsProject();
  for (const name of ["a", "b"]) {
    for (const version of ["1.0.0", "2.0.0"]) p.hub.publish(name, version);
  }
  await p.deps({ add_package: "acme/a@1.0.0" });
  p.folder.write("p/packages.yml", `# Why\n${p.folder.read("p/packages.yml")}`);
  assert.deepEqual(await p.deps({ add_package: "acme/b@>=1.0.0,<2.0.0" }), ["a 1.0.0", "b 1.0.0"]);
  assert.match(p.folder.read("p/packages.yml"), /^# Why/);
  assert.deepEqual(await p.deps({ add_package: "acme/a@2.0.0" }), ["b 1.0.0", "a 2.0.0"]);
  assert.match(await failureOf(p.deps({ add_package: "acme/a" })), /^Usage/);
});

Deno.test("a hub cannot name a package so that it lands outside the packages folder", async () => {
  await using p = new DepsProject();
  p.hub.publish("a", "1.0.0", {}, { name: "../models" });
  p.want(hub("a"));
  assert.match(await failureOf(p.deps()), /cannot be the name of its folder/);
  assert.deepEqual(p.folder.names("p"), ["dbt_project.yml", "packages.yml"]);
});
