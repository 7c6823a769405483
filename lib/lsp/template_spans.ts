/** A stretch of a text, by offsets. */
export interface Span {
  start: number;
  end: number;
}

const SKIPPED =
  /\{#[^]*?(?:#\}|$)|\{%[-+]?\s*raw\s*[-+]?%\}[^]*?(?:\{%[-+]?\s*endraw\s*[-+]?%\}|$)/;
/** A tag ends at its delimiter outside strings and braces, or else where the next one starts. */
const TAG = /\{[{%]((?:'[^'\n]*'|"[^"\n]*"|\{[^{}%][^{}]*\}|(?!\}\}|%\}|\{[{%])[^])*)/;

/**
 * Returns what is inside each `{{ }}` and `{% %}`. Unlike the template parser it takes text that
 * is half typed, and tags inside YAML.
 */
export function templateSpans(text: string): Span[] {
  const matches = text.matchAll(new RegExp(`${SKIPPED.source}|${TAG.source}`, "g"));
  return [...matches].filter(([, inside]) => inside !== undefined)
    .map(({ index, 0: tag }) => ({ start: index + 2, end: index + tag.length }));
}

/** Tells whether `ref()` and `source()` are also written outside tags in this kind of file. */
export function hasBareCalls(path: string): boolean {
  return /\.(ya?ml|py)$/i.test(path);
}
