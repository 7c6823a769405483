// Builds the executable into dist/: `deno task compile [all | <target>...]`.

import { join } from "node:path";
import { ROOT } from "./checkout.ts";
import { bundleProgram } from "./packaging/bundle_program.ts";
import { compileCommand, writePayload } from "./packaging/executable_payload.ts";
import { chosenTargets } from "./packaging/platforms.ts";

const targets = chosenTargets(Deno.args);
const program = await bundleProgram();
const payload = join(ROOT, "dist", "payload");
for (const target of targets) {
  await writePayload(program, target, payload);
  const output = join(ROOT, "dist", `sluice-${target}${target.includes("windows") ? ".exe" : ""}`);
  const { code } = await compileCommand(payload, target, output).spawn().status;
  Deno.removeSync(payload, { recursive: true });
  if (code !== 0) Deno.exit(code);
}
