import { join } from "node:path";
import { reportOf } from "../../errors/mod.ts";
import {
  lineFormatter,
  type LogEntry,
  type Origin,
  type Sink,
  textStyle,
  toMessage,
} from "../../events/mod.ts";
import { type Env, setting } from "../../files/mod.ts";
import type { CommandName, Flags } from "../../flags/mod.ts";
import type { Host } from "../host.ts";
import { LiveProgress } from "./live_progress.ts";
import { LogFile } from "./log_file.ts";

/** Commands whose standard output is data or a protocol. Their progress goes to standard error. */
const OWN_STDOUT: readonly CommandName[] = [
  "check",
  "diff",
  "lineage",
  "lsp",
  "metrics-list",
  "metrics-query",
];
const CUSTOM_PREFIX = "DBT_ENV_CUSTOM_ENV_";

/** Returns what the events of one invocation say about where they come from. */
export function originOf(invocation_id: string, env: Env): Origin {
  const custom = Object.entries(env.withPrefix(CUSTOM_PREFIX));
  const extra = custom.map(([name, text]) => [name.slice(CUSTOM_PREFIX.length), text]);
  return { invocation_id, pid: Deno.pid, extra: Object.fromEntries(extra) };
}

/** Returns the console's sink: live progress on a terminal, and dbt's plain lines elsewhere. */
export function consoleSink(flags: Flags, host: Host, origin: Origin): Sink {
  const isCsv = flags.which === "show" && flags.output === "csv";
  const output = isCsv || OWN_STDOUT.includes(flags.which) ? host.stderr : host.stdout;
  const isTerminal = output.size() !== undefined && setting(host.env, "TERM") !== "dumb";
  const colors = flags.use_colors && !setting(host.env, "NO_COLOR") &&
    (isTerminal || !!setting(host.env, "FORCE_COLOR"));
  const level = flags.quiet ? "error" : flags.debug ? "debug" : flags.log_level;
  const width = flags.printer_width;
  if (isTerminal && output === host.stdout && flags.log_format === "default" && level === "info") {
    return new LiveProgress(output, textStyle(colors, width));
  }
  const format = flags.log_format === "default" ? "text" : flags.log_format;
  const line = lineFormatter({ format, colors, width, origin });
  let hasToldOfClosing = false;
  return {
    level,
    write(entry: LogEntry): void {
      (entry.isOutput && flags.which !== "lsp" ? host.stdout : output).write(line(entry));
      // `ls | head` has what it wanted. A build that goes on unseen deserves a word.
      if (!output.isClosed || hasToldOfClosing || !entry.name.startsWith("Log")) return;
      hasToldOfClosing = true;
      host.stderr.write(`Standard output was closed. The run goes on; see ${logPath(flags)}.\n`);
    },
  };
}

/** Returns the sink for dbt.log. A log that cannot be written is mentioned, and the run goes on. */
export function fileSink(flags: Flags, host: Host, origin: Origin): Sink {
  const path = logPath(flags);
  const file = new LogFile(path, flags.log_file_max_bytes, (error) => {
    host.stderr.write(`Cannot write ${path}, so there is no log: ${reportOf(error).message}\n`);
  });
  const format = flags.log_format_file === "default" ? "debug" : flags.log_format_file;
  const colors = flags.use_colors_file;
  const line = lineFormatter({ format, colors, width: flags.printer_width, origin });
  if (format !== "json") {
    const rule = "=".repeat(30);
    file.write(`\n\n${rule} ${new Date().toISOString()} | ${origin.invocation_id} ${rule}\n`);
  }
  return {
    level: flags.debug ? "debug" : flags.log_level_file,
    write: (entry) => file.write(line(entry)),
    close: () => file.close(),
  };
}

/** Returns the sink that hands every event to a caller's function. */
export function callbackSink(onEvent: NonNullable<Host["onEvent"]>, origin: Origin): Sink {
  return { level: "debug", write: (entry) => onEvent(toMessage(entry, origin)) };
}

function logPath(flags: Flags): string {
  return join(flags.log_path, "dbt.log");
}
