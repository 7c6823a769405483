import { fileURLToPath } from "node:url";

/** Returns the installed folders that a driver reads parts of itself from. They hold no user data. */
export function assetFolders(): string[] {
  const pglite = import.meta.resolve("@electric-sql/pglite");
  return pglite.startsWith("file:") ? [fileURLToPath(new URL(".", pglite))] : [];
}

// Never called. Without a lock file, Deno resolves only the packages that this thread could import.
const _putInGraph = (): Promise<unknown> => import("@electric-sql/pglite");
