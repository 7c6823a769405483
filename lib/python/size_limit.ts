import { SluiceError } from "../errors/mod.ts";

/** The most characters or items that one operation (`*`, padding, a product) may produce. */
const MAX_RESULT_SIZE = 100_000_000;

/** Refuses a result that would exhaust memory, before it is built. */
export function checkSize(size: number, limit = MAX_RESULT_SIZE): number {
  if (size <= limit) return size;
  throw new SluiceError(
    "Compilation",
    `The result would hold more than ${limit.toLocaleString("en-US")} items or characters`,
    { hint: "Do work of this size in SQL." },
  );
}
