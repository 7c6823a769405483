import { join } from "node:path";
import { isGranted, requireAccess, requireRealPath } from "./require_access.ts";

/**
 * Refuses a folder that may not be written, or that holds a link to somewhere that may not. Deno
 * would follow such a link wherever it leads.
 */
export function requireWritableFolder(folder: string, purpose: string): void {
  if (isGranted("write")) return;
  requireAccess({ write: [folder] }, purpose);
  const pending = [folder];
  for (const each of pending) {
    for (const { name, isDirectory, isSymlink } of entriesOf(each)) {
      if (isDirectory) pending.push(join(each, name));
      else if (isSymlink) requireRealPath("write", join(each, name));
    }
  }
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch (error) {
    const { NotADirectory, NotFound } = Deno.errors;
    if (error instanceof NotFound || error instanceof NotADirectory) return [];
    throw error;
  }
}
