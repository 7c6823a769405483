/** Bounds on what a template may cost. Each is far above what real projects need. */
export interface Limits {
  /** How deep tags and expressions may nest. */
  nesting: number;
  /** How deep macro calls may nest. */
  recursion: number;
  /** Seconds that one render may take, not counting time spent waiting. */
  renderSeconds: number;
  /** Items in one `range()`. */
  range: number;
  /** Characters in a template's output or in one string that it builds. */
  outputSize: number;
}

/** The limits that hold unless a scope gives others. */
export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  nesting: 250,
  recursion: 400,
  renderSeconds: 300,
  range: 100_000,
  outputSize: 100_000_000,
});
