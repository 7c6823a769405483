import { type Place, placeAt, SluiceError } from "../errors/mod.ts";

/** Template text and where it comes from. */
export interface Source {
  path: string;
  text: string;
  /** Where `text` starts in its file. Both default to 1. */
  line?: number;
  column?: number;
}

/** A range of offsets into a source's text. */
export interface Span {
  start: number;
  end: number;
}

/** A part of a template that can fail, or that writes. */
export interface Site {
  source: Source;
  span: Span;
}

/** Returns the place in the source's file at which `span` starts. */
export function placeOf(source: Source, span: Span): Place {
  const place = placeAt(source.path, source.text, span.start, Math.max(1, span.end - span.start));
  const indent = (source.column ?? 1) - 1;
  if (place.line === 1 && indent > 0) {
    place.column! += indent;
    place.excerpt = " ".repeat(indent) + place.excerpt;
  }
  place.line! += (source.line ?? 1) - 1;
  return place;
}

/** Returns the text of a node exactly as it is written. */
export function textOf(source: Source, span: Span): string {
  return source.text.slice(span.start, span.end);
}

/** Cuts sources out of a source. Spans taken in order cost one pass over the text in all. */
export class SourceCutter {
  #line = 0;
  #lineStart = 0;
  #nextBreak: number;

  constructor(private readonly source: Source) {
    this.#nextBreak = source.text.indexOf("\n");
  }

  /** `start` must not lie before that of the previous cut. */
  cut(start: number, end: number): Required<Source> {
    const { path, text, line = 1, column = 1 } = this.source;
    while (this.#nextBreak !== -1 && this.#nextBreak < start) {
      this.#line++;
      this.#lineStart = this.#nextBreak + 1;
      this.#nextBreak = text.indexOf("\n", this.#lineStart);
    }
    return {
      path,
      text: text.slice(start, end),
      line: line + this.#line,
      column: start - this.#lineStart + (this.#line === 0 ? column : 1),
    };
  }
}

/** Builds the error for a mistake in the text of a template. */
export function errorAt(source: Source, span: Span, message: string, hint?: string): SluiceError {
  return new SluiceError("Compilation", message, { place: placeOf(source, span), hint });
}

/** Tells whether `text` has a template delimiter. Text that has none is used as it stands. */
export function hasJinja(text: string): boolean {
  return /\{[{%#]|[#}%]\}/.test(text);
}
