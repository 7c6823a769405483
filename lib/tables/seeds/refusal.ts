import { SluiceError } from "../../errors/mod.ts";

/** The error for a seed that cannot be read without guessing. */
export function refusal(path: string, line: number, cause: string, fix: string): SluiceError {
  return new SluiceError("Compilation", cause, { place: { path, line }, hint: fix });
}

/** Quotes a cell for a message, shortened and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** A cell to quote in a message. */
export interface Example {
  line: number;
  text: string;
}
