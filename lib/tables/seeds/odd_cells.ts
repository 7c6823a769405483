import type { ColumnType } from "../column_type.ts";
import { readBoolean } from "./cells.ts";
import { readDate, readDateTime, readIsoDateTime } from "./dates.ts";
import { readDecimalComma, readNumber } from "./numbers.ts";
import type { Example } from "./refusal.ts";

/** With more odd cells than this, a column is simply text. */
const MOST_ODD = 10;
/** One odd cell needs two that fit beside it, and each further one needs this many more. */
const FITTING_PER_ODD = 5;

/** Counts a column's cells by type, to tell when only a few of them make it text. */
export class OddCells {
  /** How many cells each type has, and the first of them. */
  readonly #kinds = new Map<ColumnType, { count: number; first: Example }>();
  #cells = 0;
  #most = 0;

  constructor(private readonly mayHaveDecimalCommas: boolean) {}

  /** `known` is the cell's type, if that has been found already. */
  add(text: string, line: number, known: ColumnType | undefined): void {
    if (this.#cells - this.#most > MOST_ODD) return;
    this.#cells++;
    const type = known ?? this.#typeOf(text);
    let kind = this.#kinds.get(type);
    if (!kind) this.#kinds.set(type, kind = { count: 0, first: { line, text } });
    kind.count++;
    if (type !== "text") this.#most = Math.max(this.#most, kind.count);
  }

  /** Returns the type of nearly all cells, with the first that is not of it and their number. */
  verdict(): { type: ColumnType; first: Example; count: number } | undefined {
    const count = this.#cells - this.#most;
    if (count === 0 || count > MOST_ODD) return undefined;
    if (this.#most < 2 + FITTING_PER_ODD * (count - 1)) return undefined;
    const kinds = [...this.#kinds];
    const [type] = kinds.find(([type, kind]) => type !== "text" && kind.count === this.#most)!;
    return { type, first: kinds.find(([other]) => other !== type)![1].first, count };
  }

  #typeOf(text: string): ColumnType {
    if (readNumber(text) || (this.mayHaveDecimalCommas && readDecimalComma(text))) return "number";
    if (readDate(text)) return "date";
    if (readDateTime(text) || readIsoDateTime(text)) return "datetime";
    return readBoolean(text) ? "boolean" : "text";
  }
}
