import type { Place } from "../../errors/mod.ts";
import type { Value } from "../../python/mod.ts";
import { DEFAULT_LIMITS, limitError, type Limits } from "../limits.ts";
import { placeOf, type Site } from "../source.ts";
import type { OutputLog } from "./output_log.ts";

/** What a template can see. Jinja's own globals, such as `range`, come after it. */
export interface Scope {
  lookup(name: string): Value | undefined;
  /** Lists what `lookup` knows, for the error about a name that it does not. */
  names?(): Iterable<string>;
  /**
   * As while dbt parses: what is undefined in a template can be called and indexed. Macros
   * stay strict, as they do in dbt.
   */
  lenient?: boolean;
  /** Lets a template call the macros that it defines, which dbt does not. */
  localMacros?: boolean;
  /** Read once, when `state` is made. */
  limits?: Partial<Limits>;
  /** Made on first use. Scopes that serve one render share one, so that its limits span them. */
  state?: RenderState;
}

const STEPS_BETWEEN_CLOCK_READS = 64;

/** How far a render has got, measured against its limits. */
export class RenderState {
  readonly limits: Readonly<Limits>;
  /** The call that is being made. */
  site: Site | undefined;
  /** The shapes of the macros that are running, the outermost first. */
  readonly running: object[] = [];
  #depth = 0;
  #steps = 0;
  #deadline = Infinity;

  /** With a `log`, the rendered text can be traced back to its templates. */
  constructor(limits?: Partial<Limits>, readonly log?: OutputLog) {
    this.limits = limits ? { ...DEFAULT_LIMITS, ...limits } : DEFAULT_LIMITS;
  }

  /** Runs `wait`, such as a query, without counting its time against the render. */
  excludeTime<T>(wait: () => T): T {
    const start = performance.now();
    try {
      return wait();
    } finally {
      this.#deadline += performance.now() - start;
    }
  }

  /** Starts a template or a macro. The outermost one starts the clock. */
  enter(): void {
    const { macro_recursion: recursion, render_seconds: seconds } = this.limits;
    if (this.#depth === 0) {
      this.#deadline = performance.now() + seconds * 1000;
    } else if (this.#depth > recursion) {
      throw limitError(
        "macro_recursion",
        `Macro calls nest more than ${recursion} deep`,
        "Look for a macro that keeps calling itself",
      );
    }
    this.step();
    this.#depth++;
  }

  leave(): void {
    this.#depth--;
  }

  /** Called on each call and each turn of a loop, to watch the clock. */
  step(): void {
    if (++this.#steps < STEPS_BETWEEN_CLOCK_READS) return;
    this.#steps = 0;
    if (performance.now() <= this.#deadline) return;
    throw limitError(
      "render_seconds",
      `Rendering took more than ${this.limits.render_seconds} seconds`,
      "Look for a loop that never ends",
    );
  }

  checkSize(size: number): void {
    if (size <= this.limits.output_size) return;
    throw limitError(
      "output_size",
      `The template makes more than ${this.limits.output_size} characters or items`,
      "Look for a loop that never ends",
    );
  }
}

/** Returns the scope's state, making it if need be. */
export function stateOf(scope: Scope): RenderState {
  return scope.state ??= new RenderState(scope.limits);
}

/** Tells a function that a template is calling where that call is written. */
export function callSite(scope: Scope): Place | undefined {
  const site = scope.state?.site;
  return site && placeOf(site.source, site.span);
}
