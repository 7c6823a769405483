/** Drives the documentation site in headless Chromium. Arguments go to `deno test`. */
import { findChromium } from "../tests/browser/chromium.ts";
import { interruption, runTests } from "./run_tests.ts";

try {
  findChromium();
} catch (error) {
  Deno.stderr.writeSync(new TextEncoder().encode(`${(error as Error).message}\n`));
  Deno.exit(1);
}
Deno.exit(await runTests(["tests/browser/", ...Deno.args], {}, interruption()));
