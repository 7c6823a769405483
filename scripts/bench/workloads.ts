import { cpSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { parseYaml } from "../../lib/config/mod.ts";
import { Project } from "../../mod.ts";
import { largeSeed, layeredProject, modelPath, writeProfile, writeProject } from "./generate.ts";
import { type Measurement, median } from "./measure.ts";
import { recordBuild, resetDatabase } from "./sql_alone.ts";

/** Something to time, and what to compare it with. */
export interface Workload {
  name: string;
  args: string[];
  /** Too large to run dbt on. */
  alone?: boolean;
  create(root: string): void;
  /** Puts the project in its starting state. `run` runs the tool whose turn it is, untimed. */
  before?(root: string, run: (args: string[]) => void): Promise<void> | void;
  /** A further time to compare with, which is no other tool's. */
  baseline?: {
    name: string;
    prepare(
      root: string,
      runSluice: (args: string[], where: string) => Measurement,
    ): Promise<() => Promise<Measurement> | Measurement>;
  };
}

const MODELS = 2000;

function forgetTarget(root: string): void {
  rmSync(join(root, "target"), { recursive: true, force: true });
}

/** Each of these starts from an empty database and no target folder. */
function cold(port: number): Workload["before"] {
  return async (root) => {
    forgetTarget(root);
    await resetDatabase(port);
  };
}

/** Returns the workloads on generated projects. */
export function generatedWorkloads(port: number): Workload[] {
  const layered = (count: number) => (root: string) =>
    writeProject(root, port, layeredProject(count));
  const large = { create: layered(MODELS), before: cold(port) };
  const empty = (root: string): void => writeProject(root, port, {});
  return [
    { name: "`--version`", args: ["--version"], create: empty },
    { name: "`--help`", args: ["--help"], create: empty },
    {
      ...large,
      name: "Cold `parse`, 2,000 models",
      args: ["parse"],
      baseline: { name: "`applyFileDiff` of one model, in process", prepare: fileDiffs },
    },
    {
      name: "`parse` after one edit",
      args: ["parse"],
      create: large.create,
      before(root, run): void {
        run(["parse"]);
        Deno.writeTextFileSync(join(root, modelPath(1000, MODELS)), "-- edited\n", {
          append: true,
        });
      },
    },
    { ...large, name: "`compile`, 2,000 models", args: ["compile"] },
    {
      ...large,
      name: "Cold `check`, 2,000 models",
      args: ["check"],
      alone: true,
      baseline: {
        name: "Cold `compile`",
        prepare: (root, runSluice) =>
          Promise.resolve(() => {
            forgetTarget(root);
            return runSluice(["compile"], root);
          }),
      },
    },
    {
      name: "`build`, 500 models and 1,000 tests",
      args: ["build"],
      create: layered(500),
      before: cold(port),
      baseline: {
        name: "The SQL alone",
        async prepare(root): Promise<() => Promise<Measurement>> {
          const time = await recordBuild(root, port);
          return async () => ({ seconds: await time() });
        },
      },
    },
    {
      name: "`seed`, 100,000 rows",
      args: ["seed"],
      create: (root) => writeProject(root, port, { "seeds/large.csv": largeSeed(100_000) }),
      before: cold(port),
    },
    ...["parse", "compile"].map((command): Workload => ({
      name: `Cold \`${command}\`, 20,000 models`,
      args: [command],
      alone: true,
      create: layered(10 * MODELS),
      before: forgetTarget,
      baseline: {
        name: "2,000 models",
        prepare(root, runSluice): Promise<() => Measurement> {
          const small = join(root, "small");
          large.create(small);
          return Promise.resolve(() => {
            forgetTarget(small);
            return runSluice([command], small);
          });
        },
      },
    })),
  ];
}

/** Returns the workloads on a copy of a Postgres project, whose packages must be installed. */
export function projectWorkloads(folder: string, port: number): Workload[] {
  function create(root: string): void {
    cpSync(folder, root, { recursive: true, dereference: true });
    const path = join(root, "dbt_project.yml");
    const { data } = parseYaml({ path, text: Deno.readTextFileSync(path) });
    writeProfile(root, (data as { profile: string }).profile, port);
  }
  return [["parse"], ["build", "--full-refresh"]].map((args) => ({
    name: `\`${args[0]}\` of ${basename(folder)}`,
    args,
    create,
    before: cold(port),
  }));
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
