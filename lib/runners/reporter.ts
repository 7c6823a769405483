import { type GraphMember, isEphemeral, type RunResult } from "../manifest/mod.ts";
import type { Engine } from "./engine.ts";
import { describe, type Position, resultLine } from "./node_lines.ts";
import { type NodeOutcome, NodeRun } from "./node_run.ts";

/** What a command says of its nodes. */
export interface Reporting {
  /** Leaves out the progress lines. */
  silent?: boolean;
  /** Ephemeral models have a result, which they otherwise lack. */
  reportsEphemerals?: boolean;
}

/** Numbers the nodes of a run, prints their lines, and keeps their results. */
export class Reporter {
  readonly #unfinished: Map<string, GraphMember>;
  readonly #indexes = new Map<string, number>();
  readonly #total: number;

  constructor(
    private readonly engine: Engine,
    members: readonly GraphMember[],
    private readonly reporting: Reporting,
  ) {
    this.#unfinished = new Map(members.map((member) => [member.unique_id, member]));
    this.#total = members.filter((member) => !isEphemeral(member)).length;
  }

  /** Returns nothing for a gate. */
  open(id: string): NodeRun | undefined {
    const member = this.#unfinished.get(id);
    return member && new NodeRun(this.engine, member, (run) => {
      if (!this.#hasLines(member) || ["exposure", "saved_query"].includes(member.resource_type)) {
        return;
      }
      const description = describe(member, this.engine.options.settings);
      run.emit({ name: "LogStartLine", data: { ...this.#position(run, "started"), description } });
    });
  }

  close(run: NodeRun, outcome: NodeOutcome): void {
    const { member } = run;
    if (outcome.status === "no-op") run.started(run.thread);
    const result = this.#record(run, outcome);
    if (this.#hasLines(member)) {
      const position = this.#position(run, result.status);
      run.emit(resultLine(member, result, position, this.engine.options.settings));
    }
    // It has no result that the summary could repeat.
    if (isEphemeral(member) && result.status === "error") {
      this.engine.options.events.note(result.message!, "error");
    }
    run.finished(result);
  }

  /** Records the nodes that never finished as skipped, so that `retry` takes them up. */
  skipRest(message: string): void {
    for (const id of this.#unfinished.keys()) {
      this.#record(this.open(id)!, { status: "skipped", message });
    }
  }

  #record(run: NodeRun, outcome: NodeOutcome): RunResult {
    const result = run.resultOf(outcome);
    this.#unfinished.delete(result.unique_id);
    if (!isEphemeral(run.member) || this.reporting.reportsEphemerals) {
      this.engine.results.push(result);
    }
    return result;
  }

  #hasLines(member: GraphMember): boolean {
    return !this.reporting.silent && !isEphemeral(member);
  }

  #position(run: NodeRun, status: string): Position {
    const index = this.#indexes.getOrInsert(run.member.unique_id, this.#indexes.size + 1);
    const group = groupOf(this.engine, run.member);
    return { index, total: this.#total, node_info: run.info(status), ...group && { group } };
  }
}

/** Returns a node's group as events describe it. */
export function groupOf(engine: Engine, member: GraphMember): Record<string, unknown> | undefined {
  if (!("group" in member) || !member.group) return undefined;
  const group = Object.values(engine.options.manifest.groups).find((it) =>
    it.name === member.group
  );
  if (!group) return undefined;
  const owner = Object.entries(group.owner).filter(([, value]) => value !== null)
    .map(([key, value]) => [key, String(value)]);
  return { name: group.name, package_name: group.package_name, owner: Object.fromEntries(owner) };
}
