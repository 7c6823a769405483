import { basename, dirname, join, resolve } from "node:path";
import { type ErrorDetails, type ErrorReport, SluiceError } from "../errors/mod.ts";
import { filterGrants, formatGrants, type Grants, type Kind, mergeGrants } from "./grants.ts";

interface Refusal extends ErrorDetails {
  missing?: Grants;
}

const FIELDS: Record<Kind, string> = {
  read: "path",
  write: "path",
  ffi: "path",
  net: "host",
  env: "variable",
  run: "command",
  sys: "kind",
};

/** Asks Deno whether this thread holds one item, or with no item the whole kind. It never prompts. */
export function isGranted(kind: Kind, item?: string): boolean {
  try {
    const descriptor = { name: kind, [FIELDS[kind]]: item } as Deno.PermissionDescriptor;
    return Deno.permissions.querySync(descriptor).state === "granted";
  } catch {
    // Deno refuses to consider an item that it cannot parse, such as an empty name.
    return item !== undefined && isGranted(kind);
  }
}

/** Throws an error that names the exact flags, unless all that is `needed` is granted. */
export function requireAccess(needed: Grants, purpose: string): void {
  const paths = (kind: "read" | "write", given: Grants["read"]): string[] =>
    typeof given === "object" && !isGranted(kind) ? [...given, ...given.map(realPath)] : [];
  const all = mergeGrants(
    needed,
    { read: paths("read", needed.read), write: paths("write", needed.write) },
    // Files are replaced by renaming, for which Deno also wants to read them.
    { read: paths("read", needed.write) },
  );
  const missing = filterGrants(all, (kind, item) => !isGranted(kind, item));
  if (Object.keys(missing).length > 0) throw missingGrants(missing, purpose);
}

/** Returns the error for access that was not granted. `purpose` reads "to connect to Postgres". */
export function missingGrants(missing: Grants, purpose: string): SluiceError {
  const flags = formatGrants(missing);
  const details: Refusal = { missing, hint: `If you trust this project, run again with ${flags}` };
  return new SluiceError("Permission", `Sluice needs permission ${purpose}`, details);
}

/** Returns the grants whose absence caused an error. It is empty for any other error. */
export function missingFrom(report: ErrorReport): Grants {
  return mergeGrants(
    (report as Refusal).missing ?? deniedByDeno(report),
    ...(report.others ?? []).map(missingFrom),
  );
}

/** Gives a refusal by Deno itself the exact flag as its hint. */
export function explainRefusal(report: ErrorReport): ErrorReport {
  const missing = deniedByDeno(report);
  if (Object.keys(missing).length === 0) return report;
  return { ...report, ...missingGrants(missing, "for access that was not granted").report };
}

function deniedByDeno({ kind, message }: ErrorReport): Grants {
  const found = /^Requires (read|write|net|env|run|ffi|sys) access(?: to "(.*)",)?/.exec(message);
  if (kind !== "Permission" || !found) return {};
  return { [found[1]]: found[2] === undefined || found[1] === "ffi" ? true : [found[2]] };
}

/** Returns where `path` leads once its links are followed. Its last parts need not exist yet. */
export function realPath(path: string): string {
  // Asked first, because on a terminal Deno would prompt rather than refuse.
  if (!isGranted("read", path)) return path;
  try {
    return Deno.realPathSync(path);
  } catch (error) {
    if (dirname(path) === path) return path;
    const folder = realPath(dirname(path));
    const target = error instanceof Deno.errors.NotFound ? linkTarget(path) : undefined;
    return target === undefined ? join(folder, basename(path)) : realPath(resolve(folder, target));
  }
}

/** A link to a file that does not exist yet still decides where a write would land. */
function linkTarget(path: string): string | undefined {
  try {
    return Deno.readLinkSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Refuses an absolute path whose links lead outside the grants. Deno checks only the path as it is
 * spelled, so whatever reads a project's files calls this first.
 */
export function requireRealPath(kind: "read" | "write", path: string): void {
  if (isGranted(kind)) return;
  const real = realPath(path);
  if (real !== path) requireAccess({ [kind]: [real] }, `to follow the link ${path}`);
}
