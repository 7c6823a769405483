// Bundles Sluice into dist/program, and has Deno install a `sluice` command that runs it.

import { join } from "node:path";
import { ROOT } from "./checkout.ts";
import { writeLocalProgram } from "./packaging/local_program.ts";

const program = await writeLocalProgram(join(ROOT, "dist", "program"));
const args = ["install", "--global", "--force", "--no-check", "--name=sluice", ...program];
const { code } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
Deno.exit(code);
