import { dirname, join } from "node:path";
import { execute } from "../../lib/cli/mod.ts";
import type { EventMessage } from "../../lib/events/mod.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import type { Manifest, RunResult } from "../../lib/manifest/mod.ts";
import { splitWords } from "../../lib/permissions/mod.ts";
import { SpareWorkers } from "../../lib/scheduler/mod.ts";
import { capturedOutput } from "./captured_output.ts";
import { type Exit, runSluice, type SpawnOptions } from "./spawn_sluice.ts";
import { duckdbDatabase, postgresDatabase, type Row, type TestDatabase } from "./test_database.ts";

/** Loading a thread takes longer than most tests' commands do, so they share them. */
const SPARE_WORKERS = new SpareWorkers();

const DATABASES = { postgres: postgresDatabase, duckdb: duckdbDatabase };

/** What differs from the plain test project. */
export interface TestProjectOptions {
  /** "duckdb" unless given. A function makes any other database, given the project's folder. */
  adapter?: "postgres" | "duckdb" | ((root: string) => Promise<TestDatabase> | TestDatabase);
  /** Further text for dbt_project.yml. */
  project?: string;
  /** Further settings for the target in profiles.yml. */
  target?: Record<string, unknown>;
  /** The only environment variables that commands see. */
  env?: Record<string, string>;
}

/** What one command gave. */
export interface TestRun {
  success: boolean;
  exitCode: number;
  /** Everything that it printed. */
  output: string;
  /** Each node's status by name, as in `{ orders: "success", not_null_orders_id: "pass" }`. */
  statuses: Record<string, string>;
  /** Each node's result, by the same names. */
  results: Record<string, RunResult>;
  /** The command's own result. */
  result: unknown;
  events: EventMessage[];
}

/**
 * Creates the project `test` in a temporary folder, with a database of its own. Its target `dev`
 * builds into the schema `analytics`, and `prod` into `prod`. `files` may replace any of its files.
 */
export async function testProject(
  files: Record<string, string | Uint8Array> = {},
  options: TestProjectOptions = {},
): Promise<TestProject> {
  const root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "sluice-test-" }));
  const { adapter = "duckdb" } = options;
  const database = await (typeof adapter === "string" ? DATABASES[adapter] : adapter)(root);
  const project = new TestProject(root, database, options.env ?? {});
  const dev = { schema: "analytics", ...database.output, threads: 2, ...options.target };
  const profile = { target: "dev", outputs: { dev, prod: { ...dev, schema: "prod" } } };
  const all = {
    "dbt_project.yml": `name: test\nprofile: test\n${options.project ?? ""}\n`,
    "profiles.yml": JSON.stringify({ test: profile }, null, 2),
    ...files,
  };
  for (const [path, content] of Object.entries(all)) project.write(path, content);
  return project;
}

/** A project on disk and its database. Paths are relative to its folder. */
export class TestProject implements AsyncDisposable {
  constructor(
    readonly root: string,
    private readonly database: TestDatabase,
    private readonly env: Record<string, string>,
  ) {}

  /** Runs a command in this process. A string is split as a shell would split it. */
  async run(
    command: string | string[],
    options: {
      env?: Record<string, string>;
      signal?: AbortSignal;
      onEvent?(event: EventMessage): void;
    } = {},
  ): Promise<TestRun> {
    const output = capturedOutput();
    const events: EventMessage[] = [];
    const { exitCode, result } = await execute(wordsOf(command), {
      cwd: this.root,
      env: fixedEnv({ HOME: this.root, ...this.env, ...options.env }),
      stdout: output,
      stderr: output,
      signal: options.signal,
      isolateTemplates: true,
      spareWorkers: SPARE_WORKERS,
      onEvent(event): void {
        events.push(event);
        options.onEvent?.(event);
      },
    });
    const listed = (result as { results?: RunResult[] } | undefined)?.results ?? [];
    const named = listed.map((each) => [nameOf(each.unique_id), each] as const);
    return {
      success: exitCode === 0,
      exitCode,
      output: output.text,
      statuses: Object.fromEntries(named.map(([name, each]) => [name, each.status])),
      results: Object.fromEntries(named),
      result,
      events,
    };
  }

  /** Runs a command as a process of its own. */
  exec(command: string | string[], options: SpawnOptions = {}): Promise<Exit> {
    const env = { ...this.env, ...options.env };
    return runSluice(wordsOf(command), { cwd: this.root, ...options, env });
  }

  query(sql: string): Promise<Row[]> {
    return this.database.query(sql);
  }

  path(path: string): string {
    return join(this.root, path);
  }

  write(path: string, content: string | Uint8Array): void {
    Deno.mkdirSync(dirname(this.path(path)), { recursive: true });
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(this.path(path), bytes);
  }

  read(path: string): string {
    return Deno.readTextFileSync(this.path(path));
  }

  exists(path: string): boolean {
    try {
      Deno.lstatSync(this.path(path));
      return true;
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return false;
      throw error;
    }
  }

  remove(path: string): void {
    Deno.removeSync(this.path(path), { recursive: true });
  }

  /** Reads target/manifest.json. */
  manifest(): Manifest {
    return JSON.parse(this.read("target/manifest.json"));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.database.drop();
    this.remove(".");
  }
}

function wordsOf(command: string | string[]): string[] {
  return typeof command === "string" ? splitWords(command) : command;
}

/** Drops the kind, the package and a generic test's hash: "orders", "orders.v2", "shop.orders". */
function nameOf(id: string): string {
  return id.split(".").slice(2, id.startsWith("test.") ? 3 : undefined).join(".");
}
