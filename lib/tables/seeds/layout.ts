import { SluiceError } from "../../errors/mod.ts";
import { type CsvRecord, RecordSplitter } from "./records.ts";
import { quoted, refusal } from "./refusal.ts";

/** Where a file's table starts, and what separates its cells. */
export interface TableStart {
  delimiter: string;
  headerLine: number;
  /** Whether the delimiter is another one than the project says. */
  detected: boolean;
  /** How this reading differs from taking the file as it is, each with its line. */
  adjustments: [line: number, message: string][];
}

const DELIMITER_NAMES: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "vertical bars",
};
const MAX_TITLE_LINES = 10;
const SAMPLED_RECORDS = 100;
const LOOKS_LIKE_DATA = /^\s*[-+$€£]?\d[\d\s.,:/T-]*%?$/;

/** One way to read the start of a file. */
interface Reading {
  delimiter: string;
  titles: CsvRecord[];
  header: CsvRecord;
  width: number;
  /** The share of the rows that are as wide as the header. */
  fit: number;
}

/** Whether a line holds nothing but white space. */
export function isBlank({ cells }: CsvRecord): boolean {
  return cells.length === 0 || (cells.length === 1 && cells[0].trim() === "");
}

/** Returns the number of cells, not counting empty ones at the end. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

function readingFrom(records: CsvRecord[], at: number, delimiter: string): Reading {
  const header = records[at];
  const width = filledWidth(header.cells);
  const rows = records.slice(at + 1);
  const fitting = rows.filter(({ cells }) =>
    cells.length >= width && filledWidth(cells) <= header.cells.length
  );
  const fit = rows.length ? fitting.length / rows.length : 1;
  return { delimiter, titles: records.slice(0, at), header, width, fit };
}

/** A title such as "Sales, by region" falls into cells, but a space follows each delimiter. */
function isProse({ cells }: CsvRecord): boolean {
  return cells.slice(1).every((cell) => cell === "" || cell.startsWith(" "));
}

/** Finds a header below title lines. `misfits` says that the file makes no sense without that. */
function titledReading(
  records: CsvRecord[],
  delimiter: string,
  misfits: boolean,
): Reading | undefined {
  for (let at = 1; at < Math.min(records.length - 1, MAX_TITLE_LINES + 1); at++) {
    const reading = readingFrom(records, at, delimiter);
    const { titles, header, width } = reading;
    const names = header.cells.slice(0, width);
    if (width < 2 || reading.fit < 0.5 || filledWidth(records[at - 1].cells) >= width) continue;
    if (names.some((name) => name.trim() === "" || LOOKS_LIKE_DATA.test(name))) continue;
    // A header stands out by having data below it, or a gap above it.
    const standsOut = header.line > records[at - 1].line + 1 ||
      records.slice(at + 1).some(({ cells }) => cells.some((cell) => LOOKS_LIKE_DATA.test(cell)));
    if (titles.every(({ cells }) => filledWidth(cells) === 1)) {
      if (misfits || titles[0].cells.length > 1 || (standsOut && reading.fit === 1)) return reading;
    } else if (standsOut && titles.every(isProse)) return reading;
  }
}

function sample(head: string, delimiter: string, firstLine: number): CsvRecord[] {
  const splitter = new RecordSplitter(delimiter);
  return splitter.push(head)
    .filter(({ line, cells }) => line >= firstLine && filledWidth(cells) > 0)
    .slice(0, SAMPLED_RECORDS);
}

/** Whether `other` explains the file better than `best`. */
function beats(other: Reading, best: Reading): boolean {
  if (other.width < 2 || other.fit < 0.5) return false;
  if (best.width < 2) return true;
  if (other.fit !== best.fit) return other.fit > best.fit;
  if (other.titles.length !== best.titles.length) return other.titles.length < best.titles.length;
  // Decimal commas can make a file with semicolons look as if it had commas.
  return other.width > best.width || (other.width === best.width && other.delimiter === ";");
}

/**
 * Works out how a file is laid out from its first lines. A file that makes sense as it is,
 * with the `configured` delimiter and the header on top, is always read that way.
 */
export function findTableStart(path: string, head: string, configured = ","): TableStart {
  if (configured.length !== 1 || /["\r\n]/.test(configured)) {
    throw new SluiceError("Compilation", `${quoted(configured)} cannot be a seed's delimiter`, {
      place: { path },
      hint: 'Set "delimiter" to one character. In YAML, a tab is "\\t" in double quotes.',
    });
  }
  const declared = /^"?sep=(.)"?.*\n/i.exec(head)?.[1];
  const firstLine = declared ? 2 : 1;
  const first = declared ?? configured;
  const delimiters = declared || configured !== "," ? [first] : Object.keys(DELIMITER_NAMES);
  let best: Reading | undefined;
  let misfits: boolean | undefined;
  for (const delimiter of delimiters) {
    const records = sample(head, delimiter, firstLine);
    if (records.length === 0) continue;
    const plain = readingFrom(records, 0, delimiter);
    misfits ??= plain.fit < 1;
    const usable = plain.width > 1 && plain.fit >= 0.5;
    const reading = usable ? plain : titledReading(records, delimiter, misfits) ?? plain;
    if (!best || beats(reading, best)) best = reading;
  }
  if (!best) return withoutHeader(path, head, first, firstLine);

  const { delimiter, titles, header } = best;
  const adjustments: TableStart["adjustments"] = [];
  if (declared) {
    adjustments.push([1, `Took the delimiter ${quoted(declared)} from the "sep=" line`]);
  } else if (delimiter !== configured) {
    const advice = `set "delimiter: ${quoted(delimiter)}" to say so`;
    adjustments.push([
      header.line,
      `Read the cells as separated by ${DELIMITER_NAMES[delimiter]}; ${advice}`,
    ]);
  }
  if (header.line > firstLine) {
    const skipped = titles.length ? `the title ${quoted(titles[0].cells[0])}` : "the blank lines";
    adjustments.push([titles[0]?.line ?? firstLine, `Skipped ${skipped} above the header`]);
  }
  return { delimiter, headerLine: header.line, detected: delimiter !== configured, adjustments };
}

function withoutHeader(
  path: string,
  head: string,
  delimiter: string,
  headerLine: number,
): TableStart {
  // An open quote hides every record. Reading the file reports it.
  if (head.includes('"')) return { delimiter, headerLine, detected: false, adjustments: [] };
  throw refusal(path, 1, "The seed is empty", "Give it a first line that names its columns.");
}
