import assert from "node:assert/strict";
import { loadProjects } from "../../lib/config/mod.ts";
import { loadAdapter } from "../../lib/databases/mod.ts";
import { formatError, reportOf } from "../../lib/errors/mod.ts";
import { EventBus, textStyle } from "../../lib/events/mod.ts";
import { type FileTree, fixedEnv, memoryTree } from "../../lib/files/mod.ts";
import { defaultFlags, type Flags } from "../../lib/flags/mod.ts";
import {
  type GenericTestNode,
  isGenericTest,
  type Manifest,
  type ModelNode,
} from "../../lib/manifest/mod.ts";
import { type ParseInputs, ProjectParser } from "../../lib/parser/mod.ts";
import type { DataRecord } from "../../lib/python/mod.ts";

export type Files = Record<string, string | Uint8Array>;

export interface Options {
  /** Text to add to dbt_project.yml. */
  project?: string;
  adapter?: string;
  flags?: Partial<Flags>;
  vars?: DataRecord;
  env?: Record<string, string>;
  target?: DataRecord;
}

/** Each warning as "Name: text", with its place. */
export type Inputs = ParseInputs & { warnings: string[] };

/** Returns the files of a project called "shop". */
export function treeOf(files: Files, { project = "" }: Options = {}): FileTree {
  return memoryTree({ "dbt_project.yml": `name: shop\nprofile: shop\n${project}`, ...files });
}

/** Returns the files of an installed package. */
export function installed(name: string, files: Record<string, string>, project = ""): Files {
  const all = { "dbt_project.yml": `name: ${name}\n${project}`, ...files };
  return Object.fromEntries(
    Object.entries(all).map(([path, text]) => [`dbt_packages/${name}/${path}`, text]),
  );
}

export async function inputsOf(tree: FileTree, options: Options = {}): Promise<Inputs> {
  const { dialect, macros } = await loadAdapter(options.adapter ?? "postgres");
  const flags = defaultFlags("parse", { show_all_deprecations: true, ...options.flags });
  const warnings: string[] = [];
  const events = new EventBus({
    flags,
    sinks: [{
      level: "warn",
      write: (entry) => void warnings.push(`${entry.name}: ${entry.text(textStyle(false))}`),
    }],
  });
  const env = fixedEnv(options.env ?? {});
  const cliVars = options.vars ?? {};
  const target = {
    name: "dev",
    type: dialect.type,
    database: "db",
    schema: "main",
    ...options.target,
  };
  const projects = loadProjects(tree, { env, flags, events, cliVars, target });
  const settings = {
    projects,
    builtinPackages: [...macros.map((each) => each.package), "dbt"],
    dialect,
    target,
    database: target.database,
    schema: target.schema,
    flags,
    cliVars,
    invocationArgs: {},
    invocationId: crypto.randomUUID(),
    startedAt: Date.UTC(2025, 5, 1),
  };
  return { tree, projects, settings, adapterMacros: macros, env, events, warnings };
}

export interface Parsed {
  manifest: Manifest;
  warnings: string[];
  /** Takes the id without its "model.shop." */
  model(name: string): ModelNode;
  /** Finds a generic test, enabled or not, by name. */
  test(name: string): GenericTestNode;
  testNames(): string[];
}

/** The built-in macros are the same for every test, so one parser's cache serves them all. */
const builtInCache = await (async () => {
  const parser = new ProjectParser();
  await parser.parse(await inputsOf(treeOf({})));
  return parser.cacheText();
})();

export function newParser(): ProjectParser {
  return new ProjectParser(builtInCache);
}

export async function parse(files: Files, options: Options = {}): Promise<Parsed> {
  const inputs = await inputsOf(treeOf(files, options), options);
  const manifest = await newParser().parse(inputs);
  const all = [...Object.values(manifest.nodes), ...Object.values(manifest.disabled).flat()];
  const tests = all.filter(isGenericTest);
  return {
    manifest,
    warnings: inputs.warnings,
    model: (name) =>
      manifest.nodes[`model.shop.${name}`] as ModelNode ?? assert.fail(`No model ${name}`),
    test: (name) => tests.find((test) => test.name === name) ?? assert.fail(`No test ${name}`),
    testNames: () => tests.map((test) => test.name).sort(),
  };
}

/** Returns the error of a parse that must fail, as the user sees it. */
export async function errorOf(files: Files, options: Options = {}): Promise<string> {
  try {
    await parse(files, options);
  } catch (thrown) {
    const report = reportOf(thrown);
    if (report.kind === "Internal") throw thrown;
    return formatError(report);
  }
  return assert.fail("The project was parsed");
}
