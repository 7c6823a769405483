import { SluiceError } from "../errors/mod.ts";
import { setting } from "../files/mod.ts";
import { type GivenFlags, OPTIONS, readValue } from "../flags/mod.ts";
import { parseGrants } from "../permissions/mod.ts";
import type { Host, Outcome } from "./host.ts";
import { parseArguments } from "./parse_arguments.ts";
import { refuse } from "./refuse.ts";
import { isSandboxed } from "./sandbox/is_sandboxed.ts";
import { SERIES_VARIABLE } from "./version_text.ts";

/** Does what a command line says, and never throws. `overrides` win over its flags. */
export async function execute(
  args: readonly string[],
  host: Host,
  overrides: GivenFlags = {},
): Promise<Outcome> {
  try {
    return await dispatch(args, host, overrides);
  } catch (thrown) {
    return refuse(thrown, host, args.includes("--debug"));
  }
}

/** Each step is loaded when it is reached, so that help does not wait for the engine. */
async function dispatch(
  args: readonly string[],
  host: Host,
  overrides: GivenFlags,
): Promise<Outcome> {
  const line = parseArguments(args, setting(host.env, SERIES_VARIABLE));
  if (typeof line === "string") return print(line, host);
  if (line.which === "completions") {
    const { completionScript } = await import("./completions.ts");
    const shell = readValue(OPTIONS.shell, line.given.shell, "completions");
    return print(completionScript(String(shell)), host);
  }
  const grants = parseGrants(line.grants, host.cwd);
  const given = { ...line.given, ...overrides };
  if (given.inline === "-") given.inline = await new Response(Deno.stdin.readable).text();
  const { settleFlags } = await import("./settle_flags.ts");
  const sandbox = isSandboxed(line, host);
  const settled = settleFlags({ ...line, given, sandbox }, args, host);
  if (sandbox) {
    if (Object.keys(host.adapters ?? {}).length > 0) {
      throw new SluiceError("Usage", "An adapter of your own cannot run under --sandbox", {
        hint:
          "Leave out the flag and SLUICE_SANDBOX, and limit the whole program with Deno's --allow flags.",
      });
    }
    const { runSandboxed } = await import("./sandbox/run_sandboxed.ts");
    return await runSandboxed(settled, grants, host);
  }
  const { invoke } = await import("./invoke.ts");
  if (!settled.flags.permissions) return await invoke(settled, host);
  const { projectGrants } = await import("./sandbox/project_grants.ts");
  return await invoke(settled, { ...host, freeGrants: projectGrants(settled, host.cwd) });
}

function print(text: string, host: Host): Outcome {
  host.stdout.write(text);
  return { exitCode: 0 };
}
