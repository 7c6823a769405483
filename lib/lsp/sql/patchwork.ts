import type { Span } from "../template_spans.ts";

/** A text that is put together from new words and from stretches of an original. */
export class Patchwork {
  text = "";
  readonly #copies: (Span & { shift: number })[] = [];

  constructor(private readonly original: string) {}

  add(text: string): this {
    this.text += text;
    return this;
  }

  copy({ start, end }: Span): this {
    const at = this.text.length;
    this.#copies.push({ start: at, end: at + end - start, shift: start - at });
    return this.add(this.original.slice(start, end));
  }

  /** Returns where a span lies in the original, if it was copied from there. */
  inOriginal({ start, end }: Span): Span | undefined {
    const copy = this.#copies.find((it) => it.start <= start && end <= it.end);
    return copy && { start: start + copy.shift, end: end + copy.shift };
  }
}
