import { fileURLToPath } from "node:url";
// Not through mod.ts, which the launcher would wait for and not use.
import { driverFiles } from "../../databases/driver_files.ts";
import type { Confinement } from "../../adapters/mod.ts";
import {
  covers,
  filterGrants,
  type Grants,
  isGranted,
  type Kind,
  KINDS,
  mergeGrants,
} from "../../permissions/mod.ts";
import { CODE_FOLDER } from "../code_folder.ts";
import type { SandboxVariables } from "../granted_env.ts";
import type { Host } from "../host.ts";
import type { Settled } from "../settle_flags.ts";
import { chosenPath, projectGrants } from "./project_grants.ts";
import { ENGINE_VARIABLES, PROJECT_VARIABLES } from "./variables.ts";

/** What one sandbox may do. */
export interface SandboxPlan {
  permissions: Deno.PermissionOptionsObject;
  variables: SandboxVariables;
  confinement: Confinement;
  freeGrants: Grants;
}

/** DuckDB's loader looks at these to tell glibc from musl. Unlisted, Deno would prompt for them. */
const LIBC_PROBES = Deno.build.os === "linux" ? ["/proc/self/exe", "/usr/bin/ldd"] : [];

/** Adds the user's grants to the project's own. A worker never holds more than the process does. */
export function planSandbox(settled: Settled, given: Grants, host: Host): SandboxPlan {
  const freeGrants = projectGrants(settled, host.cwd);
  const reached = (paths: Grants["read"]): string[] =>
    typeof paths === "object"
      ? paths.flatMap((path) => chosenPath(settled.flags.project_dir, path))
      : [];
  const throughLinks = { read: reached(given.read), write: reached(given.write) };
  const visible = mergeGrants(freeGrants, given, throughLinks, PROJECT_VARIABLES);
  const all = mergeGrants(visible, ENGINE_VARIABLES, { read: [...ownCode(), ...driverFiles()] }, {
    read: visible.ffi ? LIBC_PROBES : [],
  });
  const held = filterGrants(all, isGranted);
  const permission = (kind: Kind) => all[kind] === true ? "inherit" : held[kind] ?? false;
  const confined = mergeGrants(...[freeGrants, visible].map((it) => filterGrants(it, isGranted)));
  const scope = (kind: Kind): string[] | true =>
    confined[kind] === true || [...confined[kind] || []];
  const variables = Object.entries(host.env.withPrefix(""));
  return {
    permissions: {
      ...Object.fromEntries(KINDS.map((kind) => [kind, permission(kind)])),
      // Only for Sluice's own modules, when it runs from a registry. A project imports nothing.
      import: "inherit",
    },
    variables: {
      visible,
      listed: Object.fromEntries(variables.filter(([name]) => covers(all, "env", name))),
    },
    confinement: { read: scope("read"), write: scope("write"), net: scope("net") },
    freeGrants,
  };
}

/** Deno asks for read access to a worker's script. */
function ownCode(): string[] {
  return CODE_FOLDER.protocol === "file:" ? [fileURLToPath(CODE_FOLDER)] : [];
}
