import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { parseYaml } from "../../lib/config/mod.ts";
import { Project } from "../../mod.ts";
import { resetDatabase } from "./database.ts";
import { layeredProject, modelPath, writeProfile, writeProject } from "./generate.ts";
import { type Measurement, median } from "./measure.ts";
import { forgetTarget, type Workload } from "./workload.ts";

const MODELS = 2000;
const EDITED = 1000;

/** Each of these starts from an empty database and no target folder. */
function cold(port: number): Workload["before"] {
  return async (root) => {
    forgetTarget(root);
    await resetDatabase(port);
  };
}

/** Returns the workloads that start up, parse, compile and check generated projects. */
export function readingWorkloads(port: number): Workload[] {
  const layered = (count: number) => (root: string) =>
    writeProject(root, port, layeredProject(count));
  const large = { create: layered(MODELS), before: cold(port), suitsV2: true };
  const edited: Omit<Workload, "name" | "args"> = {
    create: (root) => (large.create(root), resetDatabase(port)),
    async before(root, run): Promise<void> {
      await run(["parse"]);
      const path = join(root, modelPath(EDITED, MODELS));
      Deno.writeTextFileSync(path, "-- edited\n", { append: true });
    },
  };
  const empty = (root: string): void => writeProject(root, port, {});
  return [
    { name: "`--version`", args: ["--version"], create: empty },
    {
      ...large,
      name: "Cold `parse`, 2,000 models",
      args: ["parse"],
      baseline: { name: "`applyFileDiff` of one model, in process", prepare: fileDiffs },
    },
    { ...edited, name: "`parse` after one edit", args: ["parse"] },
    {
      ...edited,
      name: "`compile -s` one edited model",
      args: ["compile", "-s", `model_${EDITED}`],
    },
    { ...large, name: "Cold `compile`, 2,000 models", args: ["compile"] },
    {
      ...large,
      name: "Cold `check`, 2,000 models",
      args: ["check"],
      alone: true,
      baseline: {
        name: "Cold `compile`",
        prepare: (root, runSluice) =>
          Promise.resolve(() => (forgetTarget(root), runSluice(["compile"]))),
      },
    },
    ...["parse", "compile"].map((command): Workload => ({
      name: `Cold \`${command}\`, 20,000 models`,
      args: [command],
      alone: true,
      create: layered(10 * MODELS),
      before: forgetTarget,
      baseline: {
        name: "2,000 models",
        prepare(root, runSluice): Promise<() => Promise<Measurement>> {
          const small = join(root, "small");
          large.create(small);
          return Promise.resolve(() => (forgetTarget(small), runSluice([command], small)));
        },
      },
    })),
  ];
}

/**
 * Returns the workloads on a copy of a project, whose packages must be installed. One that keeps its
 * own profiles.yml is only parsed. Any other is also built on Postgres.
 */
export function projectWorkloads(folder: string, port: number, hasProfile: boolean): Workload[] {
  function create(root: string): void {
    cpSync(folder, root, { recursive: true, dereference: true });
    if (hasProfile) return;
    const path = join(root, "dbt_project.yml");
    const { data } = parseYaml({ path, text: Deno.readTextFileSync(path) });
    writeProfile(root, (data as { profile: string }).profile, port);
  }
  const unchanged: Workload = {
    name: `\`parse\` of ${basename(folder)} with no change`,
    args: ["parse"],
    create,
    before: (_, run) => run(["parse"]),
  };
  const args = ["build", "--full-refresh"];
  const built = { name: `Cold \`build\` of ${basename(folder)}`, args, create, before: cold(port) };
  return hasProfile ? [unchanged] : [unchanged, built];
}

/** Each measurement is the median of twenty edits, each of another model. */
async function fileDiffs(root: string): Promise<() => Promise<Measurement>> {
  const project = await Project.load(root, { profiles_dir: root });
  let index = 0;
  return async () => {
    const times: number[] = [];
    while (times.length < 20) {
      const path = modelPath(index += 7, MODELS);
      const updated = { [path]: `${Deno.readTextFileSync(join(root, path))}-- edited\n` };
      const start = performance.now();
      await project.applyFileDiff({ updated });
      times.push((performance.now() - start) / 1000);
    }
    return { seconds: median(times) };
  };
}
