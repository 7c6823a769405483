import { SluiceError } from "../errors/mod.ts";

/** Bounds on what a template may cost, under the names by which users set them. */
export interface Limits {
  /** How deep tags and expressions may nest. */
  template_nesting: number;
  /** How deep macro calls may nest. */
  macro_recursion: number;
  /** Seconds that one render may take, not counting time spent waiting. */
  render_seconds: number;
  /** Items in one `range()`. */
  range_size: number;
  /** Characters in a template's output, or characters or items in one value that it builds. */
  output_size: number;
}

/** The limits that hold unless others are given. Each is far above what real projects need. */
export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  template_nesting: 200,
  macro_recursion: 250,
  render_seconds: 300,
  range_size: 100_000,
  output_size: 128 * 1024 * 1024,
});

/** Builds the refusal for a template that has passed a limit. */
export function limitError(limit: keyof Limits, message: string, advice: string): SluiceError {
  const hint = `${advice}, or raise the limit with --limit-of ${limit}=<number>.`;
  return new SluiceError("Compilation", message, { hint });
}
