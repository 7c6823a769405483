import { SluiceError } from "../errors/mod.ts";

/** Builds the error for a query that cannot be answered correctly. */
export function refusal(message: string, hint?: string): SluiceError {
  return new SluiceError("Runtime", message, { hint });
}
