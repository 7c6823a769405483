import { join } from "node:path";
import { CHECKOUT } from "./test_database.ts";

/** Returns the lines that are left on a screen once each frame has erased the one before. */
export function screenOf(text: string): string[] {
  // deno-lint-ignore no-control-regex
  const parts = text.replaceAll("\r\n", "\n").split(/\r\x1b\[(\d+)A\x1b\[J/);
  return parts.reduce<string[]>(
    (lines, part, at) =>
      at % 2 ? lines.slice(0, -Number(part)) : [...lines, ...part.split("\n").slice(0, -1)],
    [],
  );
}

/** Runs Sluice in a pseudo-terminal of 80 columns, which util-linux's `script` makes. */
export async function inTerminal(
  cwd: string,
  ...args: string[]
): Promise<{ exitCode: number; lines: string[] }> {
  const words = [Deno.execPath(), "run", "--quiet", "-A", join(CHECKOUT, "main.ts"), ...args]
    .map((word) => `'${word.replaceAll("'", `'"'"'`)}'`);
  await using child = new Deno.Command("script", {
    args: ["-qec", `stty cols 80 rows 24 && exec ${words.join(" ")}`, "/dev/null"],
    cwd,
    env: { TERM: "xterm", NO_COLOR: "1", SHELL: "/bin/sh", SLUICE_SANDBOX: "" },
    // Left open, because `script` would pass its end on as a Ctrl-D.
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const { code, stdout } = await child.output();
  await child.stdin.close();
  return { exitCode: code, lines: screenOf(new TextDecoder().decode(stdout)) };
}
