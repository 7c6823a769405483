// Rebuilds every generated file, or the parts named: `deno task generate [macros schemas ...]`.
import { dirname, join } from "node:path";
import { ROOT } from "./checkout.ts";
import { GENERATORS } from "./generators/mod.ts";

const parts = Object.keys(GENERATORS);
const unknown = Deno.args.find((part) => !parts.includes(part));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${parts.join(", ")}.`);

for (const part of Deno.args.length > 0 ? Deno.args : parts) {
  for (const generate of GENERATORS[part]) {
    for (const [path, content] of Object.entries(await generate())) {
      Deno.mkdirSync(dirname(join(ROOT, path)), { recursive: true });
      Deno.writeTextFileSync(join(ROOT, path), content);
    }
  }
}
