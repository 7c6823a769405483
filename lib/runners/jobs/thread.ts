import { type MacroSource, ProjectContext } from "../../context/mod.ts";
import { type SampleWindow, sampleWindow } from "../../flags/mod.ts";
import type { Value } from "../../python/mod.ts";
import type { Coordinator } from "../../scheduler/mod.ts";
import type { NodeProtocol, Notice, Question, Questions } from "../protocol.ts";
import { SharedGraph } from "./shared_graph.ts";

/** What one worker keeps from job to job. */
export class Thread {
  readonly project: ProjectContext;
  readonly sample?: SampleWindow;
  readonly #coordinator: Coordinator<NodeProtocol>;
  readonly #macros: MacroSource[];
  readonly #env = new Map<string, string | null>();
  #graph?: SharedGraph;
  #graphLogRead = 0;
  #jobUsesGraph = false;
  #selected?: string[];

  constructor(
    { settings, macros }: NodeProtocol["setup"],
    coordinator: Coordinator<NodeProtocol>,
    private readonly name: string,
  ) {
    this.#coordinator = coordinator;
    this.#macros = macros;
    const { sample } = settings.flags;
    this.sample = sample === null ? undefined : sampleWindow(sample, settings.startedAt);
    this.project = new ProjectContext(settings, macros, {
      env: (name) =>
        this.#env.getOrInsertComputed(name, () => this.ask("env", { name })) ?? undefined,
      metadataEnv: () => this.ask("metadataEnv", {}),
      log: (message, info) => coordinator.notify({ kind: "log", message, info }, info),
      print: (message) => coordinator.notify({ kind: "print", message }, true),
      warn: (name, message, place) => void this.ask("warn", { name, message, place }),
    }, name);
  }

  ask<Name extends keyof Questions>(ask: Name, about: Questions[Name][0]): Questions[Name][1] {
    return this.#coordinator.request({ ask, about } as Question) as Questions[Name][1];
  }

  tell(notice: Notice): void {
    this.#coordinator.notify(notice);
  }

  macro(id: string): MacroSource {
    return this.#macros.find((macro) => macro.unique_id === id)!;
  }

  graph(): Value {
    const graph = this.#graph ??= new SharedGraph(
      this.ask("graph", {}),
      this.project.settings.dialect,
    );
    if (!this.#jobUsesGraph) {
      const news = this.ask("graphChanges", { thread: this.name, since: this.#graphLogRead });
      for (const change of news.changes) graph.apply(change);
      this.#graphLogRead = news.next;
      this.#jobUsesGraph = true;
    }
    return graph.value;
  }

  /** Hands on what the job has changed in `graph`, before anything that waits for the job starts. */
  endJob(): void {
    const changes = this.#jobUsesGraph ? this.#graph!.takeChanges() : [];
    this.#jobUsesGraph = false;
    if (changes.length > 0) this.tell({ kind: "graphChanged", changes });
  }

  selected(): string[] {
    return this.#selected ??= this.ask("selected", {});
  }
}
