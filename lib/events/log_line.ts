import type { EventData, EventName, Level, WarningData } from "./event.ts";
import type { LogEntry } from "./event_bus.ts";
import { neutralize, textStyle } from "./style.ts";

/** What every event says about itself. */
export interface EventInfo {
  /** The kind of event, such as "NodeFinished". */
  name: string;
  /** The short code of that kind, such as "Q025". */
  code: string;
  /** How much it matters. */
  level: Level;
  /** The event as text. */
  msg: string;
  /** When it happened, in ISO 8601. */
  ts: string;
  /** The same for every event of one invocation. */
  invocation_id: string;
  /** The process that it happened in. */
  pid: number;
  /** "MainThread", or the thread that ran the node. */
  thread: string;
  /** Always empty. */
  category: string;
  /** The `DBT_ENV_CUSTOM_ENV_` variables, without their prefix. */
  extra: Record<string, string>;
}

/** An event in dbt's envelope: one line of a JSON log. */
export interface EventMessage {
  info: EventInfo;
  data: EventData[EventName] | WarningData;
}

/** What the envelopes of one invocation have in common. */
export type Origin = Pick<EventInfo, "invocation_id" | "pid" | "extra">;

/** The layouts of a log. */
export type LogFormat = "text" | "debug" | "json";

const PLAIN = textStyle(false);

/** Puts an entry in its envelope. */
export function toMessage(entry: LogEntry, origin: Origin): EventMessage {
  const { name, code, level, thread } = entry;
  const ts = `${new Date(entry.time).toISOString().slice(0, -1)}000Z`;
  return {
    data: entry.data as EventMessage["data"],
    info: { category: "", code, level, msg: entry.text(PLAIN), name, thread, ts, ...origin },
  };
}

/** Returns the function that writes an entry as a line, with its line break. */
export function lineFormatter(
  options: { format: LogFormat; colors: boolean; width: number; origin: Origin },
): (entry: LogEntry) => string {
  const { format, colors, width, origin } = options;
  const style = textStyle(colors, width);
  const text = (entry: LogEntry): string => neutralize(entry.text(style), colors);
  const time = timeOfDay();
  switch (format) {
    case "text":
      return (entry) => `${entry.isOutput ? "" : `${time(entry.time)}  `}${text(entry)}\n`;
    case "debug":
      return (entry) => {
        const fraction = String(entry.time % 1000).padStart(3, "0");
        const source = `[${entry.level.padEnd(5)}] [${entry.thread.padEnd(10)}]`;
        return `${time(entry.time)}.${fraction}000 ${source}: ${text(entry)}\n`;
      };
    case "json":
      return (entry) =>
        entry.name === "Formatting"
          ? ""
          : `${neutralize(JSON.stringify(toMessage(entry, origin)), false)}\n`;
  }
}

/** Formats times as HH:MM:SS in UTC, once for each second, since thousands of lines share one. */
function timeOfDay(): (time: number) => string {
  let second = -1;
  let text = "";
  return (time) => {
    if (Math.floor(time / 1000) !== second) {
      second = Math.floor(time / 1000);
      text = new Date(time).toISOString().slice(11, 19);
    }
    return text;
  };
}
