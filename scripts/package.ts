// Builds the npm package, the wheels and the VS Code extension into dist/:
// `deno task package [all | <target>...]`.

import { join } from "node:path";
import { ROOT } from "./checkout.ts";
import { bundleProgram } from "./packaging/bundle_program.ts";
import { writeNpmPackage } from "./packaging/npm_package.ts";
import { chosenTargets } from "./packaging/platforms.ts";
import { writeVsix } from "./packaging/vsix.ts";
import { writeWheel } from "./packaging/wheel.ts";

const targets = chosenTargets(Deno.args);
const dist = join(ROOT, "dist");
const report = (path: string): number =>
  Deno.stdout.writeSync(new TextEncoder().encode(`${path}\n`));

Deno.mkdirSync(dist, { recursive: true });
const program = await bundleProgram();
report(await writeNpmPackage(program, dist));
for (const target of targets) report(await writeWheel(program, target, dist));
report(await writeVsix(dist));
