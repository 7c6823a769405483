import type { ColumnType } from "../column_type.ts";
import { utf8Length } from "../statistics.ts";
import { content, readBoolean } from "./cells.ts";
import { isLocalDate, readDate, readDateTime, readIsoDateTime, readLocalDate } from "./dates.ts";
import { hasStrayComma, NumberStatistics, readDecimalComma, readNumber } from "./numbers.ts";
import { OddCells } from "./odd_cells.ts";
import type { Example } from "./refusal.ts";

/** The types that dbt tries after numbers, in order. One column keeps to one way of writing. */
const OTHER_TYPES: readonly { type: ColumnType; read(text: string): string | undefined }[] = [
  { type: "date", read: readDate },
  { type: "datetime", read: readDateTime },
  { type: "datetime", read: readIsoDateTime },
  { type: "boolean", read: readBoolean },
];

const NUMERIC_SQL_TYPE = /^\s*(?:numeric|decimal|number|float|double|real)/i;
const DATE_SQL_TYPE = /^\s*(?:date|timestamp)/i;
const LEADING_ZERO = /^[+-]?0\d+$/;

/** Watches the cells of one column go by, and keeps what is needed to type it. */
export class ColumnSurvey {
  hasValues = false;
  maxLength = 0;

  /** Present as long as every cell is a number as dbt reads them. */
  withPoint: NumberStatistics | undefined;
  /** Present as long as every cell is a number with a decimal comma, or whole. */
  withComma: NumberStatistics | undefined;
  leadingZero: Example | undefined;
  /** A number whose comma cannot separate thousands, such as `1,5`. */
  strayComma: Example | undefined;
  /** A number that only makes sense with a decimal point, such as `1.5`. */
  pointOnly: Example | undefined;
  /** A number that means something else each way, such as `1,234`. */
  eitherWay: Example | undefined;

  /** Whether cells are still checked for dates with the year last. */
  watchesDates: boolean;
  dayFirst: Example | undefined;
  monthFirst: Example | undefined;
  eitherOrder: Example | undefined;

  /** Absent where the project says what the type is. */
  readonly oddCells: OddCells | undefined;

  readonly #otherTypes: (typeof OTHER_TYPES)[number][];

  /** `declaredType` is the column's entry in `column_types`. */
  constructor(readonly declaredType: string | undefined, mayHaveDecimalCommas: boolean) {
    const inferred = declaredType === undefined;
    const numeric = inferred || (mayHaveDecimalCommas && NUMERIC_SQL_TYPE.test(declaredType));
    if (numeric) this.withPoint = new NumberStatistics();
    if (numeric && mayHaveDecimalCommas) this.withComma = new NumberStatistics();
    this.watchesDates = inferred || DATE_SQL_TYPE.test(declaredType);
    if (inferred) this.oddCells = new OddCells(mayHaveDecimalCommas);
    this.#otherTypes = inferred ? [...OTHER_TYPES] : [];
  }

  /** The type of a column that does not hold numbers. */
  get otherType(): ColumnType {
    return this.#otherTypes[0]?.type ?? "text";
  }

  add(cell: string, line: number): void {
    const text = content(cell);
    if (text === null) return;
    this.hasValues = true;
    if (cell.length * 3 > this.maxLength) {
      this.maxLength = Math.max(this.maxLength, utf8Length(cell));
    }
    if (this.withPoint || this.withComma) this.#addNumber(text, line);
    if (this.watchesDates) this.#addDate(text, line);
    for (let at = this.#otherTypes.length - 1; at >= 0; at--) {
      if (this.#otherTypes[at].read(text) === undefined) this.#otherTypes.splice(at, 1);
    }
    const fits = this.withPoint || this.withComma ? "number" : this.#otherTypes[0]?.type;
    this.oddCells?.add(text, line, fits);
  }

  #addNumber(text: string, line: number): void {
    const withPoint = this.withPoint && readNumber(text);
    const withComma = this.withComma && readDecimalComma(text);
    if (withPoint === undefined) this.withPoint = undefined;
    else this.withPoint?.add(withPoint);
    if (withComma !== undefined) this.withComma?.add(withComma);
    else if (this.withComma) {
      this.withComma = undefined;
      this.pointOnly = { line, text };
    }
    if (withPoint !== text && hasStrayComma(text)) this.strayComma ??= { line, text };
    else if (withPoint && withComma && withPoint !== withComma) {
      if (!this.eitherWay?.text.includes(",")) this.eitherWay = { line, text };
    }
    if (withPoint !== text && LEADING_ZERO.test(text)) this.leadingZero ??= { line, text };
  }

  #addDate(text: string, line: number): void {
    if (!isLocalDate(text)) {
      if (this.declaredType === undefined) this.watchesDates = false;
      return;
    }
    const dayFirst = readLocalDate(text, "day-first");
    const monthFirst = readLocalDate(text, "month-first");
    if (dayFirst === monthFirst) return;
    if (monthFirst === undefined) this.dayFirst ??= { line, text };
    else if (dayFirst === undefined) this.monthFirst ??= { line, text };
    else this.eitherOrder ??= { line, text };
  }
}
