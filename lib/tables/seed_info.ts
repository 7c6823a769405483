import type { Place } from "../errors/mod.ts";
import type { Encoding } from "../files/mod.ts";
import type { ColumnType } from "./column_type.ts";
import type { IntegerBits } from "./statistics.ts";

/** A column of a seed. */
export interface SeedColumn {
  name: string;
  /** "text" for a column that `column_types` lists: the database converts it. */
  type: ColumnType;
  /** The most decimal places that a value needs. */
  maxPrecision: number;
  /** The longest text, in UTF-8 bytes. */
  maxLength: number;
  integerBits: IntegerBits;
  /** Set when the cells are written in a local way that has to be converted. */
  notation?: "decimal-comma" | "day-first" | "month-first";
}

/** How a seed's file is written. */
export interface SeedLayout {
  encoding: Encoding;
  delimiter: string;
  /** The line on which the header starts. */
  headerLine: number;
  /** Whether a row of nothing but delimiters is a blank row, rather than a row of nulls. */
  skipsEmptyRows: boolean;
}

/** Something that the user should know about how a seed was read. */
export interface SeedNotice {
  /** The name of the warning. Without one, it is only information. */
  name?: "GuessedEncoding" | "SeedAmbiguous" | "SeedLayoutAdjusted" | "SeedLeadingZerosDropped";
  message: string;
  place: Place;
}

/** All that one pass over a seed finds out. It is plain data, and holds no rows. */
export interface SeedInfo {
  /** The path that messages show. */
  path: string;
  /** The absolute path, if the seed is a file on disk. */
  location?: string;
  columns: SeedColumn[];
  rowCount: number;
  layout: SeedLayout;
  notices: SeedNotice[];
  /** Set if a reader that guesses the quoting would take `'` for the quote. */
  singleQuotes?: boolean;
  /** Set to read the cells as such a reader does. It lists the columns that are stored as text. */
  sniffedText?: string[];
}

/** A row of a seed: plain digits, ISO dates, "true" or "false", text as typed, or null. */
export type SeedRow = (string | null)[];
