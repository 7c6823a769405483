import assert from "node:assert/strict";
import { spawnSluice, type TestProject } from "../support/mod.ts";

const ROWS = 1200;
const YEARS = 6;
const FIRST_YEAR = new Date().getUTCFullYear() - YEARS + 1;
const STATEMENT = /(?<=On (?:model|seed|snapshot)\.test\.)\w+/g;

/** What a doomed build selects. Starting at the node saves the time that it takes to get there. */
const SELECTIONS = [
  "batched",
  "batched",
  "batched",
  "whole",
  "whole seen",
  "grown",
  "history",
  "loaded",
];

const numbers = `select n as id, {{ var('v') }} as v from generate_series(1, ${ROWS}) as t(n)`;
const seedOf = (v) => `id,v\n${Array.from({ length: ROWS }, (_, n) => `${n + 1},${v}`).join("\n")}`;

/** A project with every kind of relation. Each row holds the var `v` of the run that wrote it. */
export const FILES = {
  "seeds/loaded.csv": seedOf(0),
  "models/whole.sql": `{{ config(materialized='table', event_time='at_time') }}
    select *, make_date((${FIRST_YEAR} + id % ${YEARS})::int, 1, 1)::timestamp as at_time from (${numbers}) n`,
  "models/seen.sql": "select id, v from {{ ref('whole') }}",
  "models/grown.sql": `{{ config(materialized='incremental', unique_key='id') }}${numbers}`,
  "models/batched.sql": `{{ config(materialized='incremental', incremental_strategy='microbatch',
    event_time='at_time', batch_size='year', begin='${FIRST_YEAR}-01-01',
    unique_key='id' if target.type == 'postgres' else none) }}
    select id, at_time, {{ var('v') }} as v from {{ ref('whole') }}`,
  "snapshots/history.sql": `{% snapshot history %}
    {{ config(unique_key='id', strategy='check', check_cols=['v']) }}${numbers}{% endsnapshot %}`,
};

/** Someone else's views, through which the campaign reads every relation. */
const BOARDS = {
  whole: "whole",
  seen: "seen",
  grown: "grown",
  loaded: "loaded",
  history: "history where dbt_valid_to is null",
};
const BATCH_BOARD = "create view boards.batched as select * from analytics.batched";
const READ_BOARDS = Object.keys(BOARDS).map((name) =>
  `select '${name}' as name, min(v)::int as low, max(v)::int as high, count(*) as n from boards.${name}`
).join(" union all ");

/** Kills builds at random statements, and checks what each leaves and what the next run makes of it. */
export class KillCampaign {
  /** The processes that SIGKILL ended. */
  kills = 0;
  /** The kills that left a backfill unfinished. */
  backfills = 0;
  /** The reads made while a build was running. */
  polls = 0;
  #v = 0;
  /** The most statements that each node has sent in an undisturbed build. */
  #statements: Record<string, number> = {};

  constructor(
    private readonly project: TestProject,
    private readonly random: (below: number) => number,
    /** Whether another process can read the database during a build. */
    private readonly isShared: boolean,
  ) {}

  async begin(): Promise<void> {
    await this.#finish();
    const views = Object.entries(BOARDS)
      .map(([name, rows]) => `create view boards.${name} as select id, v from analytics.${rows}`);
    await this.project.query(["create schema boards", ...views, BATCH_BOARD].join(";"));
  }

  /** Moves on to new rows, kills `count` builds of them in a row, and lets a plain one finish. */
  async round(count: number): Promise<void> {
    const { project, random } = this;
    const v = ++this.#v;
    project.write("seeds/loaded.csv", seedOf(v));
    const isFirstBuild = v % 3 === 0;
    if (isFirstBuild) await project.query("drop view boards.batched; drop table analytics.batched");
    for (let turn = 0; turn < count; turn++) {
      const killed = await this.#killedBuild(random(2) === 0);
      const unfinished = await this.#checkAfterKill();
      if (killed) this.kills++;
      if (killed && unfinished) this.backfills++;
    }
    await this.#finish();
    if (isFirstBuild) await project.query(BATCH_BOARD);
    await this.#checkFinished();
  }

  async #finish(): Promise<void> {
    const { success, output } = await this.project.run(`build --debug --vars 'v: ${this.#v}'`);
    assert.ok(success, output);
    for (const [name, sent] of Map.groupBy(output.match(STATEMENT)!, (name) => name)) {
      this.#statements[name] = Math.max(this.#statements[name] ?? 0, sent.length);
    }
  }

  async #killedBuild(refreshes: boolean): Promise<boolean> {
    const nodes = SELECTIONS[this.random(SELECTIONS.length)].split(" ");
    const flags = ["--debug", "--threads", "1", "--vars", `v: ${this.#v}`, "-s", ...nodes];
    const child = spawnSluice(["build", ...flags, ...refreshes ? ["--full-refresh"] : []], {
      cwd: this.project.root,
      // A process that lives for a second is cheaper without the optimizing compilers.
      deno: ["-A", "--unstable-lazy-dynamic-imports", "--v8-flags=--no-opt,--no-maglev"],
    });
    await child.stdin.close();
    const fatal = 1 + this.random(nodes.reduce((sum, name) => sum + this.#statements[name], 0));
    const [polled, delay] = [1 + this.random(fatal), this.random(4)];
    let output = "";
    let timer, poll;
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
      output += text;
      const sent = output.match(STATEMENT)?.length ?? 0;
      if (sent >= fatal) timer ??= setTimeout(() => child.kill("SIGKILL"), delay);
      if (sent >= polled && this.isShared) poll ??= this.#poll();
    }
    clearTimeout(timer);
    await child.stderr.cancel();
    const { signal, success } = await child.status;
    assert.ifError(await poll);
    assert.ok(success || signal === "SIGKILL", output);
    return signal === "SIGKILL";
  }

  /** Gives the error, if a reader finds a relation missing. */
  #poll(): Promise<unknown> {
    this.polls++;
    const reads = Object.keys(BOARDS).map((name) => `select 1 from boards.${name} limit 1; commit`);
    return this.project.query(reads.join(";")).then(() => undefined, (error) => error);
  }

  /** Returns whether a backfill is on record. */
  async #checkAfterKill(): Promise<boolean> {
    const { project } = this;
    const { versions, relations } = await this.#read();
    for (const version of versions) assert.ok(version === this.#v || version === this.#v - 1);
    assert.ok(project.manifest().nodes["model.test.whole"]);
    assert.ok(JSON.parse(project.read("target/run_results.json")).results.length > 0);
    if (!relations.includes("batched")) return false;
    const onRecord = relations.includes("batched__dbt_backfill");
    const years = await this.#years("analytics.batched", onRecord);
    assert.equal(years.length, YEARS, "every batch is either stored or on record");
    return onRecord;
  }

  async #checkFinished(): Promise<void> {
    const { versions, relations } = await this.#read();
    assert.deepEqual(versions, versions.map(() => this.#v));
    assert.deepEqual(relations, ["batched", "grown", "history", "loaded", "seen", "whole"]);
    const years = await this.#years("boards.batched", false);
    assert.equal(years.length, YEARS);
    assert.equal(years.at(-1), this.#v);
    // The batches before the lookback all come from one backfill.
    assert.equal(new Set(years.slice(0, -2)).size, 1);
    const [{ n }] = await this.project.query("select count(*) as n from analytics.history");
    assert.equal(n, ROWS * (this.#v + 1));
  }

  /** Gives each relation's one version, and fails if it holds a mixture or lacks rows. */
  async #read(): Promise<{ versions: number[]; relations: string[] }> {
    const rows = await this.project.query(`${READ_BOARDS} union all
      select table_name::text, null, null, null from information_schema.tables where table_schema = 'analytics'`);
    const boards = rows.filter(({ n }) => n !== null);
    for (const { name, low, high, n } of boards) assert.deepEqual([low, n], [high, ROWS], name);
    const relations = rows.filter(({ n }) => n === null).map(({ name }) => name).sort();
    return { versions: boards.map(({ low }) => low), relations };
  }

  /** Gives the version of each batch that is stored whole, and null for each that is on record. */
  async #years(relation: string, onRecord: boolean): Promise<(number | null)[]> {
    const waiting =
      `union all select batch_start, null, null, null from analytics.batched__dbt_backfill`;
    const rows = await this.project.query(`select at_time, min(v)::int as low, max(v)::int as high,
      count(*) as n from ${relation} group by 1 ${onRecord ? waiting : ""} order by 1`);
    return rows.map(({ low, high, n }) => {
      if (n !== null) assert.deepEqual([low, n], [high, ROWS / YEARS]);
      return low;
    });
  }
}
