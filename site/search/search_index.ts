import type { SiteColumn, SiteResource } from "../../lib/site/site_data.ts";
import { isTest } from "../project/resource_types.ts";

/** A resource, or one of its columns, that matches a search. */
export interface Hit {
  resource: SiteResource;
  column?: SiteColumn;
}

/** The texts are in lower case. */
interface Entry extends Hit {
  name: string;
  /** Where it is: a column's resource, or a resource's tags and package. */
  context: string;
  description: string;
  weight: number;
}

/**
 * Finds words anywhere in names, columns and descriptions. It scans them all: that takes a few
 * milliseconds for 100,000 columns, where building an inverted index would take seconds.
 */
export class SearchIndex {
  readonly #entries: Entry[] = [];

  constructor(resources: readonly SiteResource[], rootPackage: string) {
    for (const resource of resources) {
      const name = resource.title.toLowerCase();
      const isMinor = isTest(resource) || resource.resource_type === "operation";
      const weight = (isMinor ? 0.12 : 1) * (resource.package_name === rootPackage ? 1 : 0.8);
      this.#entries.push({
        resource,
        column: undefined,
        name,
        context: [...resource.tags, resource.relation?.name ?? ""].join(" ").toLowerCase(),
        description: resource.description?.toLowerCase() ?? "",
        weight,
      });
      for (const column of resource.columns ?? []) {
        this.#entries.push({
          resource,
          column,
          name: column.name.toLowerCase(),
          context: name,
          description: column.description?.toLowerCase() ?? "",
          weight: weight * 0.6,
        });
      }
    }
  }

  /** Returns the best `most` of what holds every word, and how many there are in all. */
  search(words: readonly string[], most: number): { hits: Hit[]; total: number } {
    const best: { entry: Entry; score: number }[] = [];
    let total = 0;
    for (const entry of words.length > 0 ? this.#entries : []) {
      const score = scoreOf(entry, words);
      if (score === 0) continue;
      total++;
      if (best.length === most && score <= best[most - 1].score) continue;
      const at = best.findIndex((other) => other.score < score);
      best.splice(at === -1 ? best.length : at, 0, { entry, score });
      best.length = Math.min(best.length, most);
    }
    return { hits: best.map(({ entry }) => entry), total };
  }
}

/** Divides a search into words. A dot divides too, so `orders.amount` finds that column. */
export function wordsOf(query: string): string[] {
  return query.toLowerCase().split(/[\s.]+/).filter(Boolean);
}

function scoreOf(
  { name, context, description, column, weight }: Entry,
  words: readonly string[],
): number {
  let score = 0;
  // A column is not a hit merely because its model is one.
  let isOwn = !column;
  for (const word of words) {
    const at = name.indexOf(word);
    if (at !== -1) {
      const startsWord = at === 0 || "_.".includes(name[at - 1]);
      score += (startsWord ? 40 : 20) + 60 * word.length / name.length;
      isOwn = true;
    } else if (context.includes(word)) {
      score += 10 + 20 * word.length / context.length;
    } else if (description.includes(word)) {
      score += 8;
      isOwn = true;
    } else return 0;
  }
  return isOwn ? score * weight : 0;
}
