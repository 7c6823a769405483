import {
  type EventData,
  type LogEntry,
  neutralize,
  type Sink,
  type Style,
  toneOf,
} from "../../events/mod.ts";
import type { Output } from "./stream.ts";

const FRAME_MS = 80;
const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const BAR_WIDTH = 30;
const RUNNING_SHOWN = 8;
const SLOWEST_SHOWN = 5;
const MARKS: Record<string, string> = { green: "✓", yellow: "!", red: "✗" };

/** The events that end a node. They differ only in fields that are optional here. */
const RESULTS = new Set([
  "LogModelResult",
  "LogSeedResult",
  "LogSnapshotResult",
  "LogFunctionResult",
  "LogTestResult",
  "LogFreshnessResult",
  "LogNodeNoOpResult",
  "SkippingDetails",
]);

type Result = Partial<
  EventData["LogSeedResult"] & EventData["LogTestResult"] & EventData["LogFreshnessResult"]
>;

/** The console on a terminal: finished nodes scroll above a bar and the nodes that are running. */
export class LiveProgress implements Sink {
  readonly level = "info";
  readonly #running = new Map<string, { label: string; since: number }>();
  #durations: { label: string; seconds: number }[] = [];
  #counts = { total: 0, done: 0, failed: 0 };
  #drawnLines = 0;
  /** Lines for the next frame, so that a fast run does not redraw for each. */
  #waiting = "";
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly output: Output, private readonly style: Style) {}

  write(entry: LogEntry): void {
    if (entry.name === "LogStartLine") this.#start(entry.data as EventData["LogStartLine"], entry);
    else if (RESULTS.has(entry.name)) this.#finish(entry.data, entry.name);
    else if (entry.name === "EndOfRunSummary") this.#summarize(entry);
    else if (entry.name !== "LogHookStartLine" && entry.name !== "LogStartBatch") {
      this.#print(entry.text(this.style));
    }
    if (this.#timer === undefined) this.#draw();
  }

  close(): void {
    this.#stop();
    this.#draw();
  }

  #start(data: EventData["LogStartLine"], { time }: LogEntry): void {
    this.#counts.total = data.total;
    this.#running.set(data.node_info.unique_id, { label: labelOf(data), since: time });
    this.#timer ??= setInterval(() => this.#draw(), FRAME_MS);
  }

  #finish(result: Result, name: string): void {
    const { paint } = this.style;
    const status = name === "SkippingDetails" ? "skipped" : result.status ?? "";
    const tone = name === "LogNodeNoOpResult" ? "yellow" : toneOf(status);
    const label = labelOf(result);
    const seconds = result.execution_time;
    this.#running.delete(result.node_info!.unique_id);
    this.#counts.done++;
    if (tone === "red") this.#counts.failed++;
    if (seconds) this.#durations.push({ label, seconds });
    if (this.#counts.done >= this.#counts.total) this.#stop();
    // Passing tests outnumber everything else, and the bar already counts them.
    if (name === "LogTestResult" && tone === "green") return;
    const outcome = result.num_failures
      ? `${status} ${result.num_failures}`
      : (tone === "green" && result.result_message) || status;
    const time = seconds === undefined ? "" : paint("dim", ` ${seconds.toFixed(2)}s`);
    const mark = status === "skipped" ? "-" : MARKS[tone];
    this.#print(`${paint(tone, mark)} ${label}  ${paint(tone, outcome)}${time}`);
  }

  #summarize(entry: LogEntry): void {
    const { paint } = this.style;
    this.#stop();
    const slowest = this.#durations.sort((a, b) => b.seconds - a.seconds).slice(0, SLOWEST_SHOWN);
    if (slowest.length > 1) {
      const lines = slowest.map((node) => `${node.seconds.toFixed(2).padStart(8)}s  ${node.label}`);
      this.#print([paint("bold", "Slowest"), ...lines, ""].join("\n"));
    }
    this.#print(entry.text(this.style));
    this.#durations = [];
    this.#counts = { total: 0, done: 0, failed: 0 };
  }

  #print(text: string): void {
    this.#waiting += `${neutralize(text, this.style.colors)}\n`;
  }

  #stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#running.clear();
  }

  #draw(): void {
    const erase = this.#drawnLines > 0 ? `\r\x1b[${this.#drawnLines}A\x1b[J` : "";
    const lines = this.#timer === undefined ? [] : this.#liveLines();
    this.output.write(erase + this.#waiting + lines.map((line) => `${line}\n`).join(""));
    this.#waiting = "";
    this.#drawnLines = lines.length;
  }

  /** No line may wrap or scroll off the top, or the next frame could not erase it. */
  #liveLines(): string[] {
    const { paint } = this.style;
    const { columns, rows } = this.output.size()!;
    const { total, done, failed } = this.#counts;
    const now = Date.now();
    const spinner = paint("cyan", SPINNER[Math.floor(now / FRAME_MS) % SPINNER.length]);
    const shown = [...this.#running.values()].slice(0, Math.min(RUNNING_SHOWN, rows - 3));
    const nodes = shown.map(({ label, since }) => {
      const time = ` ${((now - since) / 1000).toFixed(1)}s`;
      return `${spinner} ${fit(label, columns - time.length - 3)}${paint("dim", time)}`;
    });
    const counts = ` ${done}/${total}, ${this.#running.size} running` +
      (failed > 0 ? `, ${failed} failed` : "");
    const width = Math.max(0, Math.min(BAR_WIDTH, columns - counts.length - 1));
    const filled = Math.min(width, Math.round(width * done / total));
    const bar = paint(failed > 0 ? "red" : "green", "█".repeat(filled)) +
      paint("dim", "░".repeat(width - filled));
    return [...nodes, bar + fit(counts, columns - width - 1)];
  }
}

function labelOf({ node_info }: Result): string {
  const { resource_type, node_name, unique_id } = node_info!;
  const name = resource_type === "source" ? unique_id.split(".").slice(2).join(".") : node_name;
  return neutralize(`${resource_type.replace("_", " ")} ${name}`, false).replace(/\s/g, " ");
}

/** Cuts text to a width, counting anything past the alphabetic scripts as two columns. */
function fit(text: string, columns: number): string {
  let used = 0;
  let kept = "";
  for (const character of text) {
    used += character < "\u1100" ? 1 : 2;
    if (used > columns) return `${kept.slice(0, -1)}…`;
    kept += character;
  }
  return kept;
}
