import { setting } from "../../files/mod.ts";
import { readValue } from "../../flags/mod.ts";
import type { Host } from "../host.ts";
import type { CommandLine } from "../parse_arguments.ts";

const VARIABLE = "SLUICE_SANDBOX";

/** Tells whether a command runs in the sandbox, and warns of grants that limit nothing without it. */
export function isSandboxed({ sandbox, grants }: CommandLine, host: Host): boolean {
  if (sandbox || host.alwaysSandbox) return true;
  const text = setting(host.env, VARIABLE);
  if (text && readValue({ kind: "switch", help: "" }, text, VARIABLE)) return true;
  if (grants.length > 0) {
    const names = new Set(grants.map((flag) => flag.split("=")[0]));
    host.stderr.write(
      `Warning: the sandbox is off, so nothing is limited by ${[...names].join(", ")}.\n` +
        `Add --sandbox, or set ${VARIABLE}=1.\n`,
    );
  }
  return false;
}
