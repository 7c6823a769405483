import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { bundleProgram } from "../../../scripts/packaging/bundle_program.ts";
import { writeNpmPackage } from "../../../scripts/packaging/npm_package.ts";
import { writeWheel } from "../../../scripts/packaging/wheel.ts";
import { smokeTest } from "../../../scripts/smoke_test.ts";
import { exitOf, testProject } from "../../support/mod.ts";

const PROGRAM = await bundleProgram();

async function run(program, ...args) {
  const { exitCode, output } = exitOf(await new Deno.Command(program, { args }).output());
  assert.equal(exitCode, 0, output);
}

const INSTALLERS = {
  async "npm package"(p) {
    const tarball = await writeNpmPackage(PROGRAM, p.root);
    await run(
      "npm",
      "install",
      "--global",
      "--ignore-scripts",
      "--no-audit",
      "--prefix",
      p.path("installed"),
      tarball,
    );
  },
  async wheel(p) {
    const wheel = await writeWheel(PROGRAM, Deno.build.target, p.root);
    await run("python3", "-m", "venv", "--without-pip", p.path("installed"));
    await run(
      "python3",
      "-m",
      "pip",
      "--python",
      p.path("installed/bin/python"),
      "install",
      "--quiet",
      wheel,
    );
  },
};

/** Returns the words that start a command without a network, and with `folders` read-only. */
function lockedDown(...folders) {
  const mounts = folders.map((folder) => `mount --bind -o ro "${folder}" "${folder}"`);
  return ["unshare", "--net", "--mount", "sh", "-c", [...mounts, 'exec "$@"'].join(" && "), "sh"];
}

/** Only root can make the namespaces, and not in every container. */
const canLockDown = Deno.build.os === "linux" &&
  new Deno.Command("env", { args: [...lockedDown(), "true"] }).outputSync().success;

for (const [name, install] of Object.entries(INSTALLERS)) {
  Deno.test(
    `the ${name}, installed outside the checkout`,
    { ignore: Deno.build.os === "windows" },
    async (test) => {
      await using p = await testProject({
        "models/wrong.sql": "select nope",
        "models/long.sql":
          "{{ config(materialized='table') }} select sum(hash(range)) as n from range(100000000000)",
      });
      await install(p);
      const sluice = p.path("installed/bin/sluice");
      const home = p.path("home");
      Deno.mkdirSync(home);
      const start = (program, ...args) =>
        new Deno.Command(program, {
          args,
          cwd: p.root,
          env: { HOME: home },
          stdout: "piped",
          stderr: "piped",
        }).spawn();

      await test.step("builds on each embedded database, from an empty home folder", async () => {
        const bare = ["env", "-i", `PATH=${Deno.env.get("PATH")}`, `HOME=${home}`];
        const confined = canLockDown ? lockedDown(p.path("installed"), home) : [];
        await smokeTest([
          ...confined,
          "sh",
          "-c",
          `exec ${bare.map((it) => `'${it}'`).join(" ")} SLUICE_ALLOW="$SLUICE_ALLOW" "$@"`,
          "sh",
          sluice,
        ]);
        if (canLockDown) assert.deepEqual(globSync("{*,.*}", { cwd: home }), []);
      });

      await test.step("passes exit codes on, also through a link named dbt", async () => {
        Deno.symlinkSync(sluice, p.path("dbt"));
        assert.equal((await start(p.path("dbt"), "run", "-s", "wrong").output()).code, 1);
        assert.equal((await start(sluice, "nonsense").output()).code, 2);
      });

      await test.step("passes a signal on, and waits for Sluice to stop", async () => {
        const child = start(sluice, "run", "-s", "long");
        let output = "";
        let isSent = false;
        for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
          output += text;
          if (isSent || !output.includes("START")) continue;
          child.kill("SIGTERM");
          isSent = true;
        }
        await child.stderr.cancel();
        assert.equal((await child.status).code, 2, output);
      });
    },
  );
}
