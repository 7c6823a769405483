import { join } from "node:path";
import { CHECKOUT } from "./test_database.ts";

/** How to start a process of Sluice. */
export interface SpawnOptions {
  cwd?: string;
  env?: Record<string, string>;
  /** Deno's own flags, `-A` unless given. */
  deno?: string[];
  stdin?: string;
}

/** How a process ended. `output` is standard output and then standard error. */
export interface Exit {
  exitCode: number;
  stdout: string;
  stderr: string;
  output: string;
}

/** Starts main.ts as a process, with its three streams piped. */
export function spawnSluice(args: string[], options: SpawnOptions = {}): Deno.ChildProcess {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", ...options.deno ?? ["-A"], join(CHECKOUT, "main.ts"), ...args],
    cwd: options.cwd,
    env: { NO_COLOR: "1", SLUICE_ALLOW: "", SLUICE_SANDBOX: "", ...options.env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** Runs main.ts as a process, to its end. */
export async function runSluice(args: string[], options: SpawnOptions = {}): Promise<Exit> {
  const child = spawnSluice(args, options);
  await new Blob([options.stdin ?? ""]).stream().pipeTo(child.stdin);
  return exitOf(await child.output());
}

/** Decodes what a process printed. */
export function exitOf(ended: Deno.CommandOutput): Exit {
  const [stdout, stderr] = [ended.stdout, ended.stderr].map((b) => new TextDecoder().decode(b));
  return { exitCode: ended.code, stdout, stderr, output: stdout + stderr };
}
