import type { RunResult } from "../../manifest/mod.ts";
import type { NodeOutcome } from "../../runners/mod.ts";
import { previewRows, type Viewer } from "../previews.ts";

const INDENT = "  ";

/** Keeps the rows that `--show-failures` has read, until the summary gets to their tests. */
export class FailingRows {
  readonly #samples = new Map<string, NodeOutcome["sample"]>();
  #hasMentionedFlag = false;

  constructor(private readonly viewer: Viewer) {}

  keep(id: string, outcome: NodeOutcome): NodeOutcome {
    if (outcome.sample) this.#samples.set(id, outcome.sample);
    return outcome;
  }

  /** Prints a test's rows. Without the flag, the first failure says that there is one. */
  report({ unique_id: id, status }: RunResult): void {
    const { flags, events, columns } = this.viewer;
    const sample = this.#samples.get(id);
    if (sample) {
      const text = typeof sample === "string"
        ? `Cannot show the failing rows: ${sample}`
        : previewRows(sample, { flags, events, columns: columns && columns - INDENT.length });
      const msg = `\n${text.replace(/^(?=.)/gm, INDENT)}`;
      events.emit({ name: "FailingRows", data: { msg, unique_id: id, status } });
    } else if (id.startsWith("test.") && status === "fail" && !this.#hasMentionedFlag) {
      this.#hasMentionedFlag = true;
      events.note(`${INDENT}Add --show-failures to see the failing rows.`);
    }
  }
}
