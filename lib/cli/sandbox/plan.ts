import { join } from "node:path";
import { fileURLToPath } from "node:url";
// Not through mod.ts, which the launcher would wait for and not use.
import { assetFolders } from "../../adapters/asset_folders.ts";
import type { Confinement } from "../../adapters/mod.ts";
import {
  covers,
  filterGrants,
  type Grants,
  isGranted,
  KINDS,
  mergeGrants,
  missingGrants,
  realPath,
} from "../../permissions/mod.ts";
import type { SandboxVariables } from "../granted_env.ts";
import type { Host } from "../host.ts";
import type { Settled } from "../settle_flags.ts";
import { projectGrants } from "./project_grants.ts";
import { ENGINE_VARIABLES, PROJECT_VARIABLES } from "./variables.ts";

/** What one sandbox may do. */
export interface SandboxPlan {
  permissions: Deno.PermissionOptionsObject;
  variables: SandboxVariables;
  confinement: Confinement;
  freeGrants: Grants;
}

/** Turns grants into a worker's permissions, or refuses links that would lead a write astray. */
export function planSandbox(settled: Settled, given: Grants, host: Host): SandboxPlan {
  const own = projectGrants(settled, host.cwd);
  const visible = held(mergeGrants(own, given, realPathsOf(given), PROJECT_VARIABLES));
  const all = held(mergeGrants(visible, ENGINE_VARIABLES, { read: ownCode() }));
  const { which, log_path } = settled.flags;
  // These commands create and remove files, but write through nothing that is already there.
  const isCreating = which === "init" || which === "deps" || which === "clean";
  refuseEscapes(all, isCreating ? [log_path] : [...own.write as string[] ?? [], log_path]);
  const variables = Object.entries(host.env.withPrefix(""));
  const scope = (kind: keyof Confinement): string[] | true =>
    visible[kind] === true || [...visible[kind] || []];
  return {
    permissions: {
      ...Object.fromEntries(KINDS.map((kind) => [kind, all[kind] ?? false])),
      // Only for Sluice's own modules, when it runs from a registry. A project imports nothing.
      import: "inherit",
    },
    variables: {
      visible,
      listed: Object.fromEntries(variables.filter(([name]) => covers(all, "env", name))),
    },
    freeGrants: own,
    confinement: { read: scope("read"), write: scope("write"), net: scope("net") },
  };
}

/** A worker cannot hold more than the process does. */
function held(grants: Grants): Grants {
  return filterGrants(grants, isGranted);
}

/** Deno asks for read access to a worker's script, and to the files that a driver loads. */
function ownCode(): string[] {
  const lib = new URL("../..", import.meta.url);
  return [...lib.protocol === "file:" ? [fileURLToPath(lib)] : [], ...assetFolders()];
}

function realPathsOf({ read, write }: Grants): Grants {
  const real = (paths: Grants["read"]): string[] =>
    typeof paths === "object" ? paths.map(realPath) : [];
  return { read: real(read), write: real(write) };
}

/** Deno would follow a link that sits in a writable folder, wherever it leads. */
function refuseEscapes(grants: Grants, folders: string[]): void {
  if (grants.write === true) return;
  const pending = new Set(folders.filter((folder) => covers(grants, "write", folder)));
  for (const folder of pending) {
    for (const { name, isDirectory, isSymlink } of entriesOf(folder)) {
      if (isDirectory) pending.add(join(folder, name));
      if (!isSymlink) continue;
      const real = realPath(join(folder, name));
      if (covers(grants, "write", real)) continue;
      throw missingGrants({ write: [real] }, `to write through the link ${join(folder, name)}`);
    }
  }
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch {
    // It does not exist yet, or the engine will fail on it too and say why.
    return [];
  }
}
