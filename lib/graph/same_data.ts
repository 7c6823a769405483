import { type Data, untag } from "../python/mod.ts";

/**
 * Compares two values as their JSON would: key order does not count, and a null equals a missing
 * key, because older artifacts lack the fields that were added later.
 */
export function sameData(a: unknown, b: unknown): boolean {
  return a === b || samePlain(untag((a ?? null) as Data), untag((b ?? null) as Data));
}

function samePlain(a: Data = null, b: Data = null): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    return Array.isArray(a) && Array.isArray(b) && a.length === b.length &&
      a.every((item, index) => samePlain(item, b[index]));
  }
  return Object.keys(a).every((key) => samePlain(a[key], b[key])) &&
    Object.keys(b).every((key) => Object.hasOwn(a, key) || b[key] === null);
}
