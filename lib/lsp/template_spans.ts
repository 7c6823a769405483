/** A stretch of a text, by offsets. */
export interface Span {
  start: number;
  end: number;
}

const SKIPPED =
  /\{#[^]*?(?:#\}|$)|\{%[-+]?\s*raw\s*[-+]?%\}[^]*?(?:\{%[-+]?\s*endraw\s*[-+]?%\}|$)/;
const DOCS = /\{%[-+]?\s*docs\b[^]*?\{%[-+]?\s*enddocs\s*[-+]?%\}/;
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

/** Returns each tag and comment with its delimiters. A docs block counts as one comment. */
export function templateTags(text: string): Span[] {
  const pattern = `${DOCS.source}|${SKIPPED.source}|${TAG.source}(?:[}%]\\})?`;
  return Array.from(
    text.matchAll(new RegExp(pattern, "g")),
    ({ index, 0: tag }) => ({ start: index, end: index + tag.length }),
  );
}

/** Returns a template as SQL of the same length, in which each `{{ }}` is one word. */
export function withTagsMasked(text: string): string {
  let masked = "";
  for (const { start, end } of templateTags(text)) {
    const filler = text.startsWith("{{", start) ? "_" : " ";
    masked += text.slice(masked.length, start) + filler.repeat(end - start);
  }
  return masked + text.slice(masked.length);
}

/** Tells whether a position lies in a span, or at either end of it. */
export function holds({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** Tells whether `ref()` and `source()` are also written outside tags in this kind of file. */
export function hasBareCalls(path: string): boolean {
  return /\.(ya?ml|py)$/i.test(path);
}
