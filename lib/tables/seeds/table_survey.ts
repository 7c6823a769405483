import { uniqueNames } from "../column_names.ts";
import type { SeedLayout } from "../seed_info.ts";
import { ColumnSurvey } from "./column_survey.ts";
import { filledWidth } from "./layout.ts";
import type { CsvRecord } from "./records.ts";
import { quoted, refusal } from "./refusal.ts";
import { isEmpty, isSkipped } from "./rows.ts";
import type { SurveyedFile } from "./typing.ts";

/** Counts lines of one kind, and remembers the first. */
class Tally {
  count = 0;
  line = 0;

  add(line: number): void {
    if (this.count++ === 0) this.line = line;
  }

  describe(noun: string): string {
    return `${this.count} ${noun}${this.count === 1 ? "" : "s"}`;
  }
}

/** Checks the shape of the header and of each row, and hands the cells to their columns. */
export class TableSurvey {
  readonly surveys: ColumnSurvey[];
  rowCount = 0;
  #firstRow: CsvRecord | undefined;
  readonly #names: string[];
  /** How many columns there are up to the last one that has a name. */
  readonly #named: number;
  readonly #skipped = new Tally();
  readonly #allNull = new Tally();
  readonly #overlong = new Tally();
  readonly #short = new Tally();

  constructor(
    private readonly path: string,
    private readonly header: CsvRecord,
    private readonly layout: SeedLayout,
    columnTypes: Readonly<Record<string, string>>,
    private readonly notify: SurveyedFile["notify"],
  ) {
    // After padding, a quote is no longer at the start of its cell.
    this.#names = header.cells.map((cell) =>
      cell === cell.trim() ? cell : cell.trim().replace(/^"(.*)"$/s, "$1")
    );
    this.#named = filledWidth(this.#names);
    const seen = new Map<string, number>();
    this.surveys = this.#names.map((name, at) => {
      if (name !== "" && seen.has(name)) {
        const message = `Columns ${seen.get(name)} and ${at + 1} are both named ${quoted(name)}, ` +
          "so the later one gets a number; give each column a name of its own";
        notify("SeedAmbiguous", header.line, message);
      }
      seen.set(name, at + 1);
      const key = [name, header.cells[at]].find((one) => Object.hasOwn(columnTypes, one));
      const declared = key === undefined ? undefined : String(columnTypes[key]);
      return new ColumnSurvey(declared, layout.delimiter !== ",");
    });
  }

  add(record: CsvRecord): void {
    const { cells, line } = record;
    const { surveys } = this;
    if (isEmpty(record)) {
      if (isSkipped(record, surveys.length, this.layout)) return this.#skipped.add(line);
      this.#allNull.add(line);
    } else if (cells.length !== surveys.length) this.#checkWidth(record);
    this.rowCount++;
    this.#firstRow ??= record;
    const width = Math.min(cells.length, surveys.length);
    for (let at = 0; at < width; at++) surveys[at].add(cells[at], line);
  }

  #checkWidth({ cells, line }: CsvRecord): void {
    const width = this.surveys.length;
    if (filledWidth(cells) > width) {
      throw refusal(
        this.path,
        line,
        `This row has ${cells.length} cells, but the header on line ${this.header.line} has ${width}`,
        `Put quotes around cells that hold a ${
          quoted(this.layout.delimiter)
        }, or name the extra column.`,
      );
    }
    if (cells.length < this.#named) this.#short.add(line);
    if (cells.length > width) this.#overlong.add(line);
  }

  /** Reports a first row that looks like the rest of the header, and returns its line. */
  checkSecondHeader(): number | undefined {
    if (!this.#firstRow) return undefined;
    const { cells, line } = this.#firstRow;
    const spoilt = this.surveys.flatMap(({ oddCells }) => {
      const odd = oddCells?.verdict();
      return odd?.first.line === line ? [odd.first.text] : [];
    });
    const isWords = cells.every((cell) => !/^[^\p{L}]*\d/u.test(cell));
    // A heading that spans columns leaves gaps in the upper row.
    const hasGaps = this.#names.some((name, at) => name === "" && cells[at]?.trim());
    if (!isWords || spoilt.length < (hasGaps ? 1 : 2)) return undefined;
    const message = `This row holds words such as ${quoted(spoilt[0])} where the others do not, ` +
      "so the header looks like two rows, and the columns are loaded as text; " +
      "keep one row of column names";
    this.notify("SeedAmbiguous", line, message);
    return line;
  }

  /** Reports what was tidied, and returns the names of the columns. */
  finish(): string[] {
    const { header, surveys } = this;
    const adjusted = (line: number, message: string): void =>
      this.notify("SeedLayoutAdjusted", line, message);
    const width = Math.max(this.#named, surveys.findLastIndex((survey) => survey.hasValues) + 1);
    if (width === 0) {
      throw refusal(this.path, header.line, "The header is empty", "Name the columns in it.");
    }
    const names = uniqueNames(this.#names.slice(0, width));
    const padded = header.cells.find((cell, at) => this.#names[at] && cell !== this.#names[at]);
    if (padded) {
      adjusted(header.line, `Trimmed the spaces around column names such as ${quoted(padded)}`);
    }
    if (width < surveys.length || this.#overlong.count) {
      const line = width < surveys.length ? header.line : this.#overlong.line;
      adjusted(line, "Dropped the empty columns at the end of the rows");
    }
    if (this.#short.count) {
      const message =
        `Filled ${this.#short.describe("row")} of fewer than ${this.#named} cells with nulls, ` +
        `starting here; add a ${quoted(this.layout.delimiter)} for each empty cell, ` +
        "and put quotes around cells that hold a line break";
      this.notify("SeedAmbiguous", this.#short.line, message);
    }
    if (this.#skipped.count) {
      adjusted(this.#skipped.line, `Skipped ${this.#skipped.describe("blank row")}`);
    }
    if (this.#allNull.count) {
      const message = `Loaded ${
        this.#allNull.describe("row")
      } in which every cell is empty, as nulls`;
      this.notify(undefined, this.#allNull.line, message);
    }
    names.forEach((name, at) => {
      if (this.#names[at]) return;
      this.notify(
        undefined,
        header.line,
        `Column ${at + 1} has no name, and is called ${quoted(name)}`,
      );
    });
    return names;
  }
}
