import {
  compareRelations,
  type DescribedRelation,
  type DiffOptions,
  keyChoices,
} from "../../diff/mod.ts";
import { didYouMean, reportOf, SluiceError } from "../../errors/mod.ts";
import type { Flags } from "../../flags/mod.ts";
import { isEphemeral, type ManifestNode, subjectOf } from "../../manifest/mod.ts";
import { Cancelled, type Engine } from "../../runners/mod.ts";
import { GraphRun } from "../../workspace/engine/mod.ts";
import type { CommandOutcome, Invocation } from "../../workspace/mod.ts";
import { formatDiffs } from "./format_diffs.ts";
import type { NodeDiff } from "./node_diff.ts";

const DESCRIBE = "macro.dbt.sluice_describe_relation";

type Options = Omit<DiffOptions, "keyChoices">;

/** Compares each selected relation with its counterpart in the `--state` manifest. */
export async function diff(invocation: Invocation): Promise<CommandOutcome<NodeDiff[]>> {
  const { flags, events } = invocation;
  const options = optionsFrom(flags);
  await using run = await GraphRun.open(invocation, {
    resourceTypes: ["model", "seed", "snapshot"],
    keep: (member) => !isEphemeral(member),
    order: "any",
    needsState: true,
  });
  const nodes = (run.members as ManifestNode[]).toSorted((a, b) =>
    a.unique_id < b.unique_id ? -1 : 1
  );
  const diffs: NodeDiff[] = [];
  const columnsSeen = new Set<string>();
  const waiting = nodes.entries();
  await Promise.all(Array.from({ length: run.engine.options.threads }, async () => {
    for (const [at, node] of waiting) {
      diffs[at] = await diffNode(run.engine, node, options, columnsSeen);
    }
  }));

  const known = Array.from(columnsSeen, (name) => name.toLowerCase());
  for (const name of options.ignored) {
    if (known.length === 0 || known.includes(name.toLowerCase())) continue;
    const hint = didYouMean(name, [...columnsSeen]) ?? "";
    events.warn(
      "SuspectValue",
      `No compared relation has the ignored column "${name}". ${hint}`.trim(),
    );
  }
  events.emit({ name: "PrintEvent", data: { msg: formatDiffs(diffs, flags.output ?? "table") } });
  // Trouble gives 2, so that with --exit-code 1 always means a difference.
  const errors = diffs.flatMap(({ error }) => error ?? []);
  if (errors.length > 0) throw SluiceError.all(errors);
  return {
    success: !flags.exit_code || diffs.every(({ status }) => status === "same"),
    result: diffs,
  };
}

function optionsFrom({ key, ignore_columns, where, tolerance, examples }: Flags): Options {
  const allowed = Number(tolerance ?? 0);
  if (!(allowed >= 0 && allowed < Infinity) || examples < 0) {
    throw new SluiceError(
      "Usage",
      "--tolerance and --examples take a number that is not negative",
      {
        hint: "Write --tolerance 0.001, or --examples 0.",
      },
    );
  }
  const names = (values: string[]): string[] =>
    values.flatMap((value) => value.split(",")).filter(Boolean);
  return { key: names(key), ignored: names(ignore_columns), where, tolerance: allowed, examples };
}

async function diffNode(
  engine: Engine,
  node: ManifestNode,
  options: Options,
  columnsSeen: Set<string>,
): Promise<NodeDiff> {
  const { unique_id, name } = node;
  const { manifest, deferTo } = engine.options;
  const describe = ({ database, schema, alias }: ManifestNode) =>
    engine.run("macro", { id: DESCRIBE, kwargs: { database, schema, identifier: alias } }, {
      member: node,
    }) as Promise<DescribedRelation | null>;
  try {
    const after = await describe(node);
    if (!after) {
      throw new SluiceError("Runtime", `Cannot find ${node.relation_name}`, {
        hint: "Build it first, or leave it out with --exclude.",
      });
    }
    const earlier = deferTo!.nodes[unique_id];
    if (!earlier || isEphemeral(earlier)) {
      return { unique_id, name, status: "new", after: after.sql };
    }
    const before = await describe(earlier);
    if (!before) {
      throw new SluiceError(
        "Runtime",
        `Cannot find ${earlier.relation_name}, which the state names`,
        {
          hint: "Check that it is built, and that this target may read it.",
        },
      );
    }
    if (before.sql === after.sql) {
      throw new SluiceError("Runtime", `This target and the state both name ${after.sql}`, {
        hint: "Pass the artifacts of another environment as --state.",
      });
    }
    for (const column of [...before.columns, ...after.columns]) columnsSeen.add(column.name);
    const found = await engine.warehouse.withSession(
      unique_id,
      (session) =>
        compareRelations(async (sql) => (await session.query(sql)).rows, before, after, {
          ...options,
          keyChoices: keyChoices(manifest, node),
        }),
    );
    const { added, removed, changed } = found.rows;
    const differs = added + removed + changed + Object.values(found.columns).flat().length > 0;
    return {
      unique_id,
      name,
      status: differs ? "different" : "same",
      before: before.sql,
      after: after.sql,
      diff: found,
    };
  } catch (thrown) {
    const report = reportOf(thrown);
    if (thrown instanceof Cancelled || ["Internal", "Permission"].includes(report.kind)) {
      throw thrown;
    }
    return { unique_id, name, status: "error", error: { ...report, subject: subjectOf(node) } };
  }
}
