import { SluiceError } from "../errors/mod.ts";

const REASONS: Record<string, string> = {
  EACCES: "the operating system denies access",
  EDQUOT: "the disk quota is used up",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
  ELOOP: "its links form a loop",
  ENOENT: "it does not exist",
  ENOSPC: "the disk is full",
  ENOTDIR: "a file is where a folder is needed",
  EPERM: "the operating system denies access",
  EROFS: "the file system is read-only",
};

/** Tells whether a file operation failed only because nothing is at the path. */
export function isMissing(thrown: unknown): boolean {
  const { NotFound, NotADirectory, FilesystemLoop } = Deno.errors;
  return [NotFound, NotADirectory, FilesystemLoop].some((kind) => thrown instanceof kind);
}

/** Explains a failed file operation. A missing permission passes unchanged, to be named later. */
export function fileError(action: "read" | "write", path: string, thrown: unknown): unknown {
  if (thrown instanceof Deno.errors.NotCapable) return thrown;
  if (!(thrown instanceof Error && "code" in thrown)) return thrown;
  const reason = REASONS[String(thrown.code)] ?? thrown.message;
  return new SluiceError("Runtime", `Cannot ${action} "${path}": ${reason}`);
}
