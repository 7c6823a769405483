import type { FileTree } from "../files/mod.ts";
import type { Flags, GivenFlags } from "../flags/mod.ts";
import { serveEditor } from "../lsp/mod.ts";
import type { CommandOutcome, Invocation } from "../workspace/mod.ts";
import type { Host } from "./host.ts";
import { type Settled, settleFlags } from "./settle_flags.ts";

/** Runs the language server on standard input and output. */
export async function serveOverStdio(
  invocation: Invocation,
  { given }: Settled,
  host: Host,
): Promise<CommandOutcome<null>> {
  // The editor may name another folder, and a project's own flags can be edited like any text.
  function flagsFor(project_dir: string, tree: FileTree): Flags {
    const settle = (which: "lsp" | "compile", flags: GivenFlags, files?: FileTree): Flags =>
      settleFlags({ which, given: { ...given, ...flags }, usesModels: false }, ["lsp"], host, files)
        .flags;
    const { profiles_dir } = settle("lsp", { project_dir });
    return settle("compile", { project_dir, profiles_dir }, tree);
  }
  const write = (text: string): void => host.stdout.write(text);
  const success = await serveEditor(invocation, { input: Deno.stdin.readable, write, flagsFor });
  return { success, result: null };
}
