import { didYouMean, SluiceError } from "../errors/mod.ts";

/** The bounds past which Sluice refuses its input. */
export interface Limits {
  /** Bytes in one SQL, YAML or Markdown file. */
  file_size: number;
  /** Blocks and expressions inside one another in a template. */
  template_nesting: number;
  /** Macro calls inside one another. */
  macro_recursion: number;
  /** Seconds spent rendering one node, not counting time spent waiting on SQL. */
  render_seconds: number;
  /** Items in one `range()`. */
  range_size: number;
  /** Characters that one template may produce. */
  output_size: number;
  /** Values that the aliases of one YAML file may expand to. */
  yaml_expansion: number;
  /** Rows that one query may fetch into a template. */
  fetched_rows: number;
  /** Bytes in one unpacked package. */
  package_size: number;
}

const MB = 1024 * 1024;

/** Each limit's default, and what it counts. */
export const LIMITS: Record<keyof Limits, { default: number; counts: string }> = {
  file_size: { default: 64 * MB, counts: "bytes in one SQL, YAML or Markdown file" },
  template_nesting: { default: 200, counts: "blocks and expressions inside one another" },
  macro_recursion: { default: 250, counts: "macro calls inside one another" },
  render_seconds: { default: 300, counts: "seconds of rendering one node, without its SQL" },
  range_size: { default: 100_000, counts: "items in one `range()`" },
  output_size: { default: 128 * MB, counts: "characters that one template produces" },
  yaml_expansion: { default: 5_000_000, counts: "values that one file's YAML aliases expand to" },
  fetched_rows: { default: 5_000_000, counts: "rows that one query fetches into a template" },
  package_size: { default: 1024 * MB, counts: "bytes in one unpacked package" },
};

const UNITS: Record<string, number> = { "": 1, kb: 1024, mb: MB, gb: 1024 * MB };

/** Returns the default limits, changed by settings such as "file_size=100mb". */
export function resolveLimits(settings: readonly string[] = []): Limits {
  const limits = Object.entries(LIMITS).map(([name, limit]) => [name, limit.default]);
  return Object.fromEntries([...limits, ...settings.map(readSetting)]);
}

/** Returns the hint for an error that `name` caused. */
export function limitHint(name: keyof Limits): string {
  return `If this is intended, raise the limit with --limit-of ${name}=<number>.`;
}

function readSetting(setting: string): [string, number] {
  const [given, text = ""] = setting.split("=", 2);
  const name = given.replaceAll("-", "_");
  if (!Object.hasOwn(LIMITS, name)) {
    const names = Object.keys(LIMITS);
    const hint = didYouMean(name, names) ?? `The limits are ${names.join(", ")}.`;
    throw new SluiceError("Usage", `There is no limit named "${given}"`, { hint });
  }
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)([kmg]b)?$/.exec(text.toLowerCase()) ?? [];
  if (!(Number(amount) > 0)) {
    throw new SluiceError("Usage", `The limit ${name} takes a positive number, not "${text}"`);
  }
  return [name, Number(amount) * UNITS[unit]];
}
