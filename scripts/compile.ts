// Builds the executable into dist/: `deno task compile [all | <target>...]`.

import { join } from "node:path";
import { compileArguments, executableName, ROOT, TARGETS } from "./executable.ts";

const asked = Deno.args.includes("all") ? TARGETS : Deno.args;
for (const target of asked.length > 0 ? asked : [Deno.build.target]) {
  const output = join(ROOT, "dist", executableName(target));
  const args = compileArguments(target, output);
  const { code } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).spawn().status;
  if (code !== 0) Deno.exit(code);
}
