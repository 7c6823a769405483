import { strip } from "../../python/mod.ts";
import type { SeedColumn } from "../seed_info.ts";
import { readDate, readDateTime, readIsoDateTime, readLocalDate } from "./dates.ts";
import { readDecimalComma, readNumber } from "./numbers.ts";

const NULL_WORD = /^null$/i;

function isVisible(text: string, at: number): boolean {
  return text.length > 0 && text.charCodeAt(at) > 32 && text.charCodeAt(at) < 128;
}

/** Returns a cell without surrounding white space, or null if it is empty or says "null". */
export function content(cell: string): string | null {
  const text = isVisible(cell, 0) && isVisible(cell, cell.length - 1) ? cell : strip(cell);
  return text === "" || (text.length === 4 && NULL_WORD.test(text)) ? null : text;
}

/** Returns "true" or "false" for either word in any case. */
export function readBoolean(text: string): string | undefined {
  const word = text.toLowerCase();
  return word === "true" || word === "false" ? word : undefined;
}

/** Converts a cell that is not null, given also its `content`. `undefined` if it does not fit. */
export type CellReader = (text: string, cell: string) => string | undefined;

/**
 * Returns the reader for a column's cells. For a bulk load, whole numbers lose their ".0".
 * With `asWritten` they keep it, as templates see them.
 */
export function cellReader(column: SeedColumn, asWritten: boolean): CellReader {
  const { notation } = column;
  const number = notation === "decimal-comma" ? readDecimalComma : readNumber;
  switch (column.type) {
    case "integer":
    case "number":
      if (asWritten || column.maxPrecision > 0) return number;
      return (text) => {
        const digits = number(text);
        return digits?.includes(".") ? digits.slice(0, digits.indexOf(".")) : digits;
      };
    case "date":
      return readDate;
    case "datetime":
      return (text) => text.includes("T") ? readIsoDateTime(text) : readDateTime(text);
    case "boolean":
      return readBoolean;
    case "text":
      if (notation === undefined) return (_text, cell) => cell;
      if (notation === "decimal-comma") return number;
      return (text, cell) => readLocalDate(text, notation) ?? cell;
  }
}
