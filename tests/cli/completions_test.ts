import assert from "node:assert/strict";
import { completionScript } from "../../lib/cli/completions.ts";

function complete(...words: string[]): string[] {
  const script = `${completionScript("bash")}
COMP_WORDS=(sluice "$@"); COMP_CWORD=$#; _sluice; echo "\${COMPREPLY[*]}"`;
  const { stdout } = new Deno.Command("bash", { args: ["-c", script, "-", ...words] }).outputSync();
  return new TextDecoder().decode(stdout).trim().split(" ");
}

Deno.test("bash completes commands, their flags and a flag's values", () => {
  assert.deepEqual(complete("sn"), ["snapshot"]);
  assert.deepEqual(complete("docs", ""), ["generate", "serve"]);
  assert.deepEqual(complete("build", "--only"), ["--only-stale"]);
  assert.deepEqual(complete("ls", "--output", "p"), ["path"]);
  assert.deepEqual(complete("metrics", "list", "--output", "t"), ["table"]);
  assert.deepEqual(complete("test", "-s", "build", "--only"), [""]);
});

Deno.test("fish is offered each command's own values", () => {
  assert.match(completionScript("fish"), /from show' -l output -x -a 'text json csv'/);
});
