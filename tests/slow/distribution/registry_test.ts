import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { globSync } from "node:fs";
import { extract } from "tar";
import config from "../../../deno.json" with { type: "json" };
import { smokeTest } from "../../../scripts/smoke_test.ts";
import { mockService } from "../../support/mock_service.ts";
import { CHECKOUT, exitOf, testProject } from "../../support/mod.ts";

const { name, version, exports } = config;

/** Starts as much of JSR as Deno needs to publish one package, and to run it. */
function registryIn(p) {
  const read = (path) => Deno.readFileSync(p.path(`published/${path}`));
  let manifest;

  async function accept(archive) {
    p.write("published.tgz", archive);
    Deno.mkdirSync(p.path("published"));
    await extract({ cwd: p.path("published"), file: p.path("published.tgz") });
    const files = globSync("**", { cwd: p.path("published") })
      .filter((path) => Deno.statSync(p.path(`published/${path}`)).isFile);
    manifest = Object.fromEntries(files.map((path) => {
      const checksum = `sha256-${createHash("sha256").update(read(path)).digest("hex")}`;
      return [`/${path}`, { size: read(path).length, checksum }];
    }));
    return { id: "task", status: "success", error: null };
  }

  return mockService(({ method, url, bytes }) => {
    if (method === "POST") return accept(bytes);
    if (/^\/api\/scopes\/\w+\/packages\/\w+$/.test(url.pathname)) return { latestVersion: null };
    const path = url.pathname.replace(`/${name}/`, "");
    if (manifest && path === "meta.json") return { versions: { [version]: {} } };
    if (manifest && path === `${version}_meta.json`) return { manifest, exports };
    const file = path.slice(version.length);
    if (manifest?.[file]) return new Response(read(file));
    return Response.json({ code: "notFound", message: "Not found" }, { status: 404 });
  });
}

async function deno(env, ...args) {
  const command = new Deno.Command(Deno.execPath(), { args, cwd: CHECKOUT, env });
  const { exitCode, output, stdout } = exitOf(await command.output());
  assert.equal(exitCode, 0, output);
  return stdout;
}

Deno.test("published to a registry, sluice runs from there and builds a project", async () => {
  await using p = await testProject();
  await using registry = await registryIn(p);
  const JSR_URL = registry.url;
  const flags = ["--token=dummy", "--allow-dirty", "--no-check", "--no-provenance"];
  await deno({ JSR_URL }, "publish", ...flags);

  // A cache of its own, which shares only the npm packages.
  Deno.mkdirSync(p.path("cache"));
  Deno.symlinkSync(JSON.parse(await deno({}, "info", "--json")).npmCache, p.path("cache/npm"));
  const env = ["env", `JSR_URL=${JSR_URL}`, `DENO_DIR=${p.path("cache")}`];
  const run = [Deno.execPath(), "run", "-A", "--quiet", "--unstable-worker-options"];
  await smokeTest([...env, ...run, `jsr:${name}/cli`], ["duckdb"]);
});
