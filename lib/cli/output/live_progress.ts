import {
  cutToWidth,
  type EventData,
  type LogEntry,
  neutralize,
  type Sink,
  type Style,
  type Tone,
  toneOf,
} from "../../events/mod.ts";
import type { Output } from "./stream.ts";

const FRAME_MS = 80;
const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const BAR_WIDTH = 30;
const RUNNING_SHOWN = 8;
const SLOWEST_SHOWN = 5;
/** What a line of dbt's layout adds after its dots, as in " [ERROR in 10.00s]". */
const OUTCOME_WIDTH = 20;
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
  #skipped: string[] = [];
  #drawnLines = 0;
  /** Lines for the next frame, so that a fast run does not redraw for each. */
  #waiting = "";
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly output: Output, private readonly style: Style) {
    this.style = { ...style, width: Math.min(style.width, output.size()!.columns - OUTCOME_WIDTH) };
  }

  write(entry: LogEntry): void {
    if (entry.name === "LogStartLine") this.#start(entry.data as EventData["LogStartLine"], entry);
    else if (RESULTS.has(entry.name)) this.#finish(entry.data, entry.name);
    else if (entry.name === "EndOfRunSummary") this.#summarize(entry);
    else if (entry.name === "FinishedRunningStats") {
      const { stat_line, execution_time } = entry.data as EventData["FinishedRunningStats"];
      this.#print(`Finished running ${stat_line} in ${execution_time.toFixed(2)}s`);
    } else if (entry.name !== "LogHookStartLine" && entry.name !== "LogStartBatch") {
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
    const status = name === "SkippingDetails" ? "skipped" : result.status ?? "";
    const tone = name === "LogNodeNoOpResult" ? "yellow" : toneOf(status);
    const seconds = result.execution_time;
    this.#running.delete(result.node_info!.unique_id);
    this.#counts.total = result.total ?? result.num_models!;
    this.#counts.done++;
    if (tone === "red") this.#counts.failed++;
    if (seconds) this.#durations.push({ label: labelOf(result), seconds });
    if (status === "skipped") this.#skipped.push(oneLine(result.node_info!.node_name));
    // Passing tests outnumber everything else, and the bar already counts them.
    else if (name !== "LogTestResult" || tone !== "green") this.#printResult(result, status, tone);
    if (this.#counts.done >= this.#counts.total) this.#stop();
  }

  #printResult(result: Result, status: string, tone: Tone): void {
    const { paint } = this.style;
    const seconds = result.execution_time;
    const outcome = result.num_failures
      ? `${status} ${result.num_failures}`
      : (tone === "green" && result.result_message) || status;
    const time = seconds === undefined ? "" : paint("dim", ` ${seconds.toFixed(2)}s`);
    this.#print(`${paint(tone, MARKS[tone])} ${labelOf(result)}  ${paint(tone, outcome)}${time}`);
  }

  /** One failure can skip hundreds of nodes, which would push it off the screen. */
  #printSkipped(): void {
    const names = this.#skipped.splice(0);
    if (names.length === 0) return;
    const line = `- ${names.length} skipped: ${names.join(", ")}`;
    this.#print(this.style.paint("yellow", cutToWidth(line, this.output.size()!.columns)));
  }

  #summarize(entry: LogEntry): void {
    const { paint } = this.style;
    this.#stop();
    const slowest = this.#durations.sort((a, b) => b.seconds - a.seconds).slice(0, SLOWEST_SHOWN);
    if (slowest.length > 1) {
      const lines = slowest.map(({ seconds, label }) =>
        cutToWidth(`${seconds.toFixed(2).padStart(8)}s  ${label}`, this.output.size()!.columns)
      );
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
    this.#printSkipped();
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
      return `${spinner} ${cutToWidth(label, columns - time.length - 3)}${paint("dim", time)}`;
    });
    const counts = ` ${done}/${total}, ${this.#running.size} running` +
      (failed > 0 ? `, ${failed} failed` : "");
    const width = Math.max(0, Math.min(BAR_WIDTH, columns - counts.length - 1));
    const filled = Math.min(width, Math.round(width * done / total));
    const bar = paint(failed > 0 ? "red" : "green", "█".repeat(filled)) +
      paint("dim", "░".repeat(width - filled));
    return [...nodes, bar + cutToWidth(counts, columns - width - 1)];
  }
}

function labelOf({ node_info }: Result): string {
  const { resource_type, node_name, unique_id } = node_info!;
  const name = resource_type === "source" ? unique_id.split(".").slice(2).join(".") : node_name;
  return oneLine(`${resource_type.replace("_", " ")} ${name}`);
}

function oneLine(text: string): string {
  return neutralize(text, false).replace(/\s/g, " ");
}
