export type { Deprecation } from "./deprecation_tally.ts";
export type {
  Event,
  EventData,
  EventName,
  EventRunResult,
  Level,
  NodeInfo,
  RunStats,
  WarningData,
} from "./event.ts";
export { EventBus, type LogEntry, type Sink } from "./event_bus.ts";
export { EVENTS, plural, toneOf } from "./event_table.ts";
export {
  type EventInfo,
  type EventMessage,
  lineFormatter,
  type LogFormat,
  type Origin,
  toMessage,
} from "./log_line.ts";
export { type DescribedNode, nodeInfo } from "./node_info.ts";
export { secretPattern } from "./secret_pattern.ts";
export { mayBeFieldName } from "./secrets.ts";
export { neutralize, type Style, textStyle, type Tone } from "./style.ts";
export { cutToWidth, textWidth } from "./text_width.ts";
export { UNUSED_EVENT_NAMES } from "./unused_names.ts";
export type { Treatment, WarnErrorOptions, WarningFlags } from "./warning_policy.ts";
export { warningNames, warningSpec } from "./warning_table.ts";
