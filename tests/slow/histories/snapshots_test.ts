// `deno task fuzz` lengthens this through SLUICE_FUZZ_RUNS.
import assert from "node:assert/strict";
import { step, testOnBoth } from "../../macros/project.ts";
import { type TestProject, testProject } from "../../support/mod.ts";
import {
  FIRST_SEED,
  HISTORIES,
  hoursSql,
  type Item,
  RandomSource,
  STEPS,
  timeSql,
} from "./random_source.ts";

interface Version {
  item: Item;
  from: number;
  to: number | null;
  deleted: boolean;
}

const relabelled = (old: Item, item: Item) => old.label !== item.label;

/** Each strategy's config, and when it takes a row for changed. `widened` is true for one step. */
const STRATEGIES = {
  timestamp: [
    { strategy: "timestamp", updated_at: "changed" },
    (old, item) => old.changed < item.changed,
  ],
  listed: [{ strategy: "check", check_cols: ["label"] }, relabelled],
  dated: [{ strategy: "check", check_cols: ["label"], updated_at: "changed" }, relabelled],
  all: [
    { strategy: "check", check_cols: "all" },
    (old, item, widened) =>
      widened || relabelled(old, item) || old.changed !== item.changed ||
      old.extra !== item.extra || old.step !== item.step,
  ],
};

const SNAPSHOTS = Object.entries(STRATEGIES).flatMap(([strategy, [settings, differs]], at) =>
  ["ignore", "invalidate", "new_record"].map((hard_deletes, mode) => ({
    name: `${strategy}_${hard_deletes}`,
    differs,
    config: {
      ...settings,
      hard_deletes,
      unique_key: (at + mode) % 2 ? "id" : ["part", "rest"],
      ...(at + mode) % 3 === 0 && { dbt_valid_to_current: timeSql(9999) },
    },
  }))
);

const FILES = {
  "models/sources.yml": "sources: [{name: raw, tables: [{name: items}]}]",
  "macros/clock.sql": `{% macro default__snapshot_get_time() %}${
    timeSql("{{ var('v') * 10 }}")
  }{% endmacro %}`,
  "snapshots/all.yml": JSON.stringify({
    snapshots: SNAPSHOTS.map(({ name, config }) => ({
      name,
      config,
      relation: "source('raw', 'items')",
    })),
  }),
};

/** The model: what one run adds to the versions of one key. */
function record({ config, differs }, versions: Version[], item, { clock }, widened): void {
  const last = versions.at(-1);
  const current = last?.to === null ? last : undefined;
  const reached = last ? last.to ?? last.from : -Infinity;
  const seen = Math.max(clock, reached);
  if (!item) {
    if (!current || current.deleted || config.hard_deletes === "ignore") return;
    current.to = seen;
    if (config.hard_deletes !== "new_record") return;
    versions.push({ ...current, from: seen, to: null, deleted: true });
  } else if (!current || current.deleted || differs(current.item, item, widened)) {
    const own = config.updated_at ? item.changed : clock;
    const from = !last || own > last.from && own >= reached ? own : seen;
    if (current) current.to = from;
    versions.push({ item, from, to: null, deleted: false });
  }
}

function storedRows(project: TestProject, isWide: boolean) {
  const selects = SNAPSHOTS.map(({ name, config }) =>
    `select '${name}' as snapshot, id, label, ${isWide ? "extra" : "null as extra"}, dbt_scd_id,
      ${hoursSql("dbt_valid_from")} as opened, nullif(${hoursSql("dbt_valid_to")}, 9999) as closed,
      ${config.hard_deletes === "new_record" ? "dbt_is_deleted = 'True'" : "false"} as deleted
    from analytics.${name}`
  );
  return project.query(`${selects.join(" union all ")} order by opened, closed nulls last`);
}

function assertWellFormed(rows, where: string): void {
  assert.equal(new Set(rows.map((row) => row.dbt_scd_id)).size, rows.length, `ids in ${where}`);
  for (const [id, periods] of Map.groupBy(rows, (row) => row.id)) {
    for (const [at, { opened, closed }] of periods.entries()) {
      const [end, next] = [closed ?? Infinity, periods[at + 1]?.opened ?? Infinity];
      assert.ok(opened <= end && end <= next, `the periods of ${id} in ${where}`);
    }
  }
}

testOnBoth("snapshots of random histories are well formed, and match a model", async (adapter) => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + HISTORIES; seed++) {
    await using project = await testProject(FILES, { adapter });
    const source = new RandomSource(seed);
    const histories = SNAPSHOTS.map(() => new Map<number, Version[]>());
    while (source.step < STEPS) {
      const wasWide = source.isWide;
      await source.advance(project);
      await step(project, "snapshot", source.step);
      const stored = await storedRows(project, source.isWide);
      for (const [at, snapshot] of SNAPSHOTS.entries()) {
        const history = histories[at];
        for (const id of new Set([...history.keys(), ...source.items.keys()])) {
          const versions = history.getOrInsert(id, []);
          record(snapshot, versions, source.items.get(id), source, source.isWide && !wasWide);
        }
        const where = `${snapshot.name}, at step ${source.step} of seed ${seed}`;
        const rows = stored.filter((row) => row.snapshot === snapshot.name);
        assertWellFormed(rows, where);
        assert.deepEqual(
          rows.map((it) => [it.id, it.label, it.extra, it.opened, it.closed, it.deleted].join())
            .sort(),
          [...history.values()].flat().map(({ item, from, to, deleted }) =>
            [item.id, item.label, item.extra, from, to, deleted].join()
          ).sort(),
          where,
        );
      }
    }
  }
});
