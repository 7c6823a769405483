import assert from "node:assert/strict";
import { get } from "node:http";
import { testProject } from "../support/mod.ts";
import { served } from "./served.ts";

/** Unlike `fetch`, this sends the path and the host as they are given. */
function statusOf(url: string, path: string, host = new URL(url).host): Promise<number> {
  return new Promise((resolve, reject) => {
    get(url, { path, headers: { host }, agent: false }, (response) => {
      response.resume().on("end", () => resolve(response.statusCode!));
    }).on("error", reject);
  });
}

Deno.test("docs serve", async (test) => {
  await using project = await testProject({
    "models/a.sql": "select 1 as id",
    "assets/a plan.txt": "The plan",
    "assets/swapped.txt": "",
  }, { project: "asset-paths: [assets]" });

  await test.step("says what to do when there is no site", async () => {
    const { exitCode, output } = await project.run("docs serve --no-browser");
    assert.equal(exitCode, 2);
    assert.match(output, /Run "sluice docs generate" first/);
  });

  await project.run("docs generate --empty-catalog");
  await using server = await served(project);
  const { url } = server;

  await test.step("serves the page and its assets on loopback", async () => {
    assert.equal(new URL(url).hostname, "127.0.0.1");
    const page = await fetch(url);
    assert.match(page.headers.get("content-type")!, /^text\/html/);
    assert.equal(await page.text(), project.read("target/index.html"));
    assert.equal(await (await fetch(`${url}assets/a%20plan.txt`)).text(), "The plan");
  });

  await test.step("serves no other file, in the target folder or outside it", async () => {
    project.remove("target/assets/swapped.txt");
    Deno.symlinkSync(project.path("profiles.yml"), project.path("target/assets/swapped.txt"));
    const paths = [
      "/manifest.json",
      "/sluice_site.json",
      "/compiled/test/models/a.sql",
      "/assets/",
      "/../profiles.yml",
      "/assets/..%2f..%2fprofiles.yml",
      "/assets/swapped.txt",
      "/%",
    ];
    for (const path of paths) assert.equal(await statusOf(url, path), 404, path);
  });

  await test.step("answers only reads that are addressed to this machine", async () => {
    assert.equal(await statusOf(url, "/", "localhost:8080"), 200);
    assert.equal(await statusOf(url, "/", "docs.invalid"), 403);
    const posted = await fetch(url, { method: "POST" });
    await posted.body?.cancel();
    assert.equal(posted.status, 405);
  });

  await test.step("says when its port is taken", async () => {
    const { output } = await project.run(`docs serve --no-browser --port ${new URL(url).port}`);
    assert.match(output, /the port is in use[^]*--port/);
  });
});
