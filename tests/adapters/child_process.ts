import { fileURLToPath } from "node:url";

/** Runs a query in another process with Deno's `flags`. Its database stays open until disposal. */
export async function queryInChild(
  flags: string[],
  job: { type: string; output: object; folder: string; sql: string },
): Promise<AsyncDisposable & { output: string }> {
  const script = fileURLToPath(new URL("./child.ts", import.meta.url));
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-prompt", ...flags, script, JSON.stringify(job)],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const reader = child.stdout.getReader();
  return {
    output: JSON.parse(new TextDecoder().decode((await reader.read()).value)),
    async [Symbol.asyncDispose]() {
      await child.stdin.close();
      await reader.cancel();
      await child.status;
    },
  };
}
