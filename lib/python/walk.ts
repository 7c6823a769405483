import { SluiceError } from "../errors/mod.ts";
import { checkSize } from "./size_limit.ts";

const MOST_REPEATED_ITEMS = 2_000_000;
/** A walk this short is not worth watching. */
const UNWATCHED_ITEMS = 10_000;

/**
 * Bounds one pass over a nested value. A list can hold another twice, so 60 small lists can stand
 * for 2^60 items, which nothing can print, convert or compare.
 */
export class Walk {
  #items = 0;
  #repeated = 0;
  #characters = 0;
  #seen: Set<object> | undefined;

  /** Notes that the pass goes through a collection of `size` items. */
  enter(collection: object, size: number): void {
    if ((this.#items += size) <= UNWATCHED_ITEMS) return;
    this.#seen ??= new Set();
    if (!this.#seen.has(collection)) this.#seen.add(collection);
    else if ((this.#repeated += size) > MOST_REPEATED_ITEMS) {
      throw new SluiceError(
        "Compilation",
        `The value repeats more than ${MOST_REPEATED_ITEMS.toLocaleString("en-US")} items`,
        { hint: "Look for a list or a dict that is put into another twice, again and again." },
      );
    }
  }

  /** Notes a piece of text that goes into the result, and returns it. */
  text(piece: string): string {
    checkSize(this.#characters += piece.length);
    return piece;
  }
}
