import { formatPlace, type Place } from "../errors/mod.ts";
import { plural } from "./event_table.ts";
import { warningSpec } from "./warning_table.ts";

/** One use of a deprecated feature. */
export interface Deprecation {
  name: string;
  message: string;
  place?: Place;
}

/** The data of the event `DeprecationsSummary`. */
export interface DeprecationsSummary {
  msg: string;
  summaries: { event_name: string; event_code: string; occurrences: number }[];
  show_all_hint: boolean;
}

/** Counts the deprecations of an invocation. Those that are folded are counted apart. */
export class DeprecationTally {
  readonly #seen = new Set<string>();
  readonly #counts = new Map<string, number>();
  #folded = 0;
  #summarized = 0;

  /** Tells whether this use is new, and whether it is also the first of its name to be listed. */
  add({ name, message, place }: Deprecation, isFolded: boolean): "first" | "further" | "known" {
    const key = `${name} ${place ? formatPlace(place) : ""} ${message}`;
    if (this.#seen.has(key)) return "known";
    this.#seen.add(key);
    if (isFolded) {
      this.#folded++;
      return "further";
    }
    const before = this.#counts.get(name) ?? 0;
    this.#counts.set(name, before + 1);
    return before === 0 ? "first" : "further";
  }

  /** Returns the summary, and the line for what is folded, unless nothing is new since the last. */
  summarize(showsAll: boolean): { summary?: DeprecationsSummary; folded?: string } {
    if (this.#summarized === this.#seen.size) return {};
    this.#summarized = this.#seen.size;
    const summaries = Array.from(this.#counts, ([name, occurrences]) => ({
      event_name: name,
      event_code: warningSpec(name).code,
      occurrences,
    }));
    const show_all_hint = !showsAll && summaries.some((it) => it.occurrences > 1);
    const msg = [
      "This project uses deprecated features:",
      ...summaries.map((it) => `- ${it.event_name}: ${plural(it.occurrences, "occurrence")}`),
      ...show_all_hint ? ["Add --show-all-deprecations to see each one."] : [],
    ].join("\n");
    const minor = plural(this.#folded, "minor deprecation is", "minor deprecations are");
    return {
      ...summaries.length > 0 && { summary: { msg, summaries, show_all_hint } },
      ...this.#folded > 0 && { folded: `${minor} not shown without --show-all-deprecations.` },
    };
  }
}
