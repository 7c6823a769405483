import { type ContextHost, ProjectContext } from "../../context/mod.ts";
import type { Value } from "../../python/mod.ts";
import type { Coordinator } from "../../scheduler/mod.ts";
import { Thread } from "../jobs/thread.ts";
import type { NodeProtocol } from "../protocol.ts";

/** A thread that tells of all that its templates read, so that a cache knows what they rest on. */
export class WatchedThread extends Thread {
  declare readonly project: ProjectContext;

  constructor(
    setup: NodeProtocol["setup"],
    coordinator: Coordinator<NodeProtocol>,
    private readonly read: Required<ContextHost>["read"],
  ) {
    super(setup, coordinator, coordinator.threadName);
    const { host } = (this as Thread).project;
    this.project = new ProjectContext(
      setup.settings,
      setup.macros,
      { ...host, read },
      coordinator.threadName,
    );
  }

  // The thread keeps these two, so only the first template to want one would be seen to ask.
  override graph(): Value {
    this.read("volatile", "graph");
    return super.graph();
  }

  override selected(): string[] {
    this.read("volatile", "selected");
    return super.selected();
  }
}
