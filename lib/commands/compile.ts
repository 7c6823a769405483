import { SluiceError } from "../errors/mod.ts";
import type { EventData } from "../events/mod.ts";
import type { Flags } from "../flags/mod.ts";
import { type GraphMember, searchName } from "../manifest/mod.ts";
import {
  allSucceeded,
  compileMember,
  type NodeOutcome,
  type NodeRun,
  runPlan,
} from "../runners/mod.ts";
import { GraphRun, type Rerun, type RunResults } from "../workspace/engine/mod.ts";
import type { CommandOutcome, Invocation } from "../workspace/mod.ts";
import { previewRows, previewSeed } from "./previews.ts";

/** What has code of its own, and so can be compiled. */
export const COMPILABLE: readonly string[] = [
  "model",
  "test",
  "snapshot",
  "analysis",
  "operation",
  "seed",
  "function",
];

/** Renders the selected nodes into target/compiled, and prints those that were named. */
export async function compile(
  invocation: Invocation,
  rerun: Rerun = {},
): Promise<CommandOutcome<RunResults>> {
  const { flags, events } = invocation;
  const scope = { ...rerun, resourceTypes: COMPILABLE, mayStayOffline: true };
  await using run = await GraphRun.open(invocation, scope);
  const outcome = await renderAll(run, (node) => compileMember(run.engine, node));
  for (const member of run.members.filter((member) => wasNamed(member, flags))) {
    const compiled = run.engine.compiled.get(member.unique_id).compiled?.code;
    if (compiled === undefined) continue;
    events.emit({ name: "CompiledNode", data: { ...heading(member, flags), compiled } });
  }
  return outcome;
}

/** Prints the first rows of a node's query or of ad-hoc SQL. Nothing is built. */
export async function show(invocation: Invocation): Promise<CommandOutcome<RunResults>> {
  const { flags, events } = invocation;
  if (flags.select.length === 0 && flags.inline === null && flags.selector === null) {
    throw new SluiceError("Usage", "There is nothing to show", {
      hint: "Pass --select or --inline.",
    });
  }
  await using run = await GraphRun.open(invocation, { resourceTypes: COMPILABLE });
  const { engine, members } = run;
  const named = members.filter((member) => wasNamed(member, flags));
  // Selecting a model brings its tests along, which nobody asked to see.
  const shown = new Set(
    named.length > 0 ? named : members.filter((it) => it.resource_type !== "test"),
  );
  if (flags.output === "csv" && shown.size > 1) {
    throw new SluiceError("Usage", `CSV holds one table, and ${shown.size} nodes are selected`, {
      hint: "Select one of them.",
    });
  }
  const limit = flags.limit !== null && flags.limit >= 0 ? flags.limit : null;
  const previews = new Map<GraphMember, string>();

  const outcome = await renderAll(run, async (node) => {
    const { member } = node;
    if (!shown.has(member) || !("raw_code" in member)) return await compileMember(engine, node);
    if (member.resource_type === "seed") {
      previews.set(member, await previewSeed(engine, member, limit ?? Infinity, invocation));
      return { status: "success", message: null };
    }
    const { columns, rows, response } = await engine.run("show", {
      ...engine.inputOf(member),
      limit,
    }, node);
    previews.set(member, previewRows({ columns, rows }, invocation));
    return { status: "success", message: null, response };
  });
  for (const [member, preview] of previews) {
    events.emit({ name: "ShowNode", data: { ...heading(member, flags), preview } });
  }
  return outcome;
}

/** Takes each node through `perform` without progress lines. The first error ends the command. */
export async function renderAll(
  run: GraphRun,
  perform: (node: NodeRun) => Promise<NodeOutcome>,
): Promise<CommandOutcome<RunResults>> {
  const { flags } = run.workspace.invocation;
  const reportsEphemerals = flags.select.length > 0 || flags.inline !== null;
  const treatment = {
    perform,
    silent: true,
    onlyRenders: true,
    errorsAreFatal: true,
    reportsEphemerals,
  };
  try {
    if (run.announce()) await runPlan(run.engine, run.plan, treatment);
  } finally {
    run.saveManifest();
  }
  return { success: allSucceeded(run.engine.results), result: run.saveResults() };
}

/** Whether the user asked for this very node, rather than for a group that it is in. */
function wasNamed(member: GraphMember, flags: Flags): boolean {
  if (member.resource_type === "sql_operation") return true;
  const words = flags.select.flatMap((selector) => selector.split(/[\s,+@:./\\]+/));
  return words.includes(member.name) || words.includes(searchName(member).replace(".", "_"));
}

function heading(
  member: GraphMember,
  { output, quiet }: Flags,
): Omit<EventData["ShowNode"], "preview"> {
  return {
    node_name: searchName(member),
    unique_id: member.unique_id,
    is_inline: member.resource_type === "sql_operation",
    output_format: output ?? "text",
    quiet,
  };
}
