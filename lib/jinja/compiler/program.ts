import { type Operation, OPERATIONS } from "../runtime/operations.ts";
import { errorAt, type Site, type Source, type Span } from "../source.ts";

/**
 * What generated code refers to. Names, text and numbers from a template are all kept in a table
 * and mentioned by index, so that no character of a template becomes JavaScript source.
 */
export class Program {
  readonly #constants: unknown[] = [];
  readonly #sites: Site[];
  #identifiers = 0;

  /** `whole` is where an error is placed before any narrower site is reached. */
  constructor(readonly source: Source, whole: Span) {
    this.#sites = [{ source, span: whole }];
  }

  /** Returns code that reads `value`. */
  constant(value: unknown): string {
    return `constants[${this.#constants.push(value) - 1}]`;
  }

  /** Returns code that reads the site of `span`. */
  site(span: Span): string {
    return `sites[${this.#sites.push({ source: this.source, span }) - 1}]`;
  }

  /** Returns code that makes `span` the place of whatever fails next. */
  at(span: Span): string {
    return `at=${this.#sites.push({ source: this.source, span }) - 1}`;
  }

  /**
   * Returns code that runs an operation. The site is set in a surplus last argument, which is
   * evaluated after the others have set theirs.
   */
  run(operation: Operation, args: string[], span?: Span): string {
    return `ops.${operation}(${args.join(",")}${span ? `,void(${this.at(span)})` : ""})`;
  }

  /** Returns an identifier that is not in use. */
  identifier(): string {
    return `v${this.#identifiers++}`;
  }

  fail(span: Span, message: string, hint?: string): never {
    throw errorAt(this.source, span, message, hint);
  }

  /** Evaluates the code of an expression. */
  link<T>(code: string): T {
    return link(code, this.#constants, this.#sites);
  }

  /** What the code so far refers to. */
  get tables(): { constants: readonly unknown[]; sites: readonly Site[] } {
    return { constants: this.#constants, sites: this.#sites };
  }
}

/** Evaluates generated code over its tables. */
export function link<T>(code: string, constants: readonly unknown[], sites: readonly Site[]): T {
  const define = new Function("ops", "constants", "sites", `"use strict";return(${code})`);
  return define(OPERATIONS, constants, sites);
}
