/** Times the documentation site of a generated project in headless Chromium. It needs no database. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { launchChromium } from "../tests/browser/chromium.ts";
import { layeredProject, writeProject } from "./bench/generate.ts";

const MODELS = 5000;
const EXTRA_COLUMNS = 18;
const REPEATS = 5;

const FIRST_RENDER =
  `while (!document.querySelector("main")) await new Promise(requestAnimationFrame)`;

/** Each gives the action to time in a page that has just opened. */
const ACTIONS: Record<string, string> = {
  "First search": type("model_42"),
  "A later search": type("measure 7"),
  "A model's page": go("model/model.bench.model_2500"),
  "The whole graph, by folder": go("graph"),
  "200 nodes of +model_4999+": go("graph?select=+model_4999+&focus=model.bench.model_4999"),
  "A column's path": go("graph?select=model_2500&focus=model.bench.model_2500&column=cents"),
};

function go(page: string): string {
  return `location.hash = "#!/${page}";
    await new Promise((done) => addEventListener("hashchange", done, { once: true }))`;
}

function type(text: string): string {
  return `document.querySelector(".search-button").click();
    const input = document.querySelector("dialog input");
    input.value = "${text}";
    input.dispatchEvent(new Event("input"))`;
}

/** Returns the milliseconds from `start` until what `action` changed has been painted. */
function untilPainted(page: Page, action: string, start = "performance.now()"): Promise<number> {
  return page.evaluate(`(async () => {
    const start = ${start};
    ${action};
    await new Promise((done) => setTimeout(() => requestAnimationFrame(() => setTimeout(done))));
    return performance.now() - start;
  })()`);
}

function widened(files: Record<string, string>): Record<string, string> {
  const numbers = Array.from({ length: EXTRA_COLUMNS }, (_, at) => at);
  const selected = numbers.map((n) => `  a.cents + ${n} as measure_${n},\n`).join("");
  const documented = numbers
    .map((n) => `      - { name: measure_${n}, description: The amount with ${n} added to it. }\n`);
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      text.replace("  a.id,\n", `$&${selected}`).replaceAll(
        "columns:\n",
        `$&${documented.join("")}`,
      ),
    ]),
  );
}

function print(name: string, figure: string): void {
  Deno.stdout.writeSync(new TextEncoder().encode(`${name.padEnd(32)}${figure}\n`));
}

async function generate(root: string): Promise<void> {
  writeProject(root, 5432, widened(layeredProject(MODELS)));
  const main = fileURLToPath(new URL("../main.ts", import.meta.url));
  const args = ["run", "-A", main, "docs", "generate", "--empty-catalog", "--quiet"];
  const start = performance.now();
  const { success } = await new Deno.Command(Deno.execPath(), { args, cwd: root }).spawn().status;
  if (!success) throw new Error("docs generate failed");
  print("docs generate --empty-catalog", `${((performance.now() - start) / 1000).toFixed(1)} s`);
}

async function measure(file: string): Promise<void> {
  print("index.html", `${(Deno.statSync(file).size / 1e6).toFixed(1)} MB`);
  await using browser = await launchChromium();
  const samples: { name: string; elapsed: number; busy: number }[] = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    await using page = await browser.newPage();
    const busyTime = await mainThreadClock(page);
    await page.goto(pathToFileURL(file).href);
    const opening = await untilPainted(page, FIRST_RENDER, "0");
    samples.push({ name: "Opening", elapsed: opening, busy: await busyTime() });
    for (const [name, action] of Object.entries(ACTIONS)) {
      const before = await busyTime();
      const elapsed = await untilPainted(page, action);
      samples.push({ name, elapsed, busy: await busyTime() - before });
      await page.keyboard.press("Escape");
    }
  }
  for (const [name, all] of Map.groupBy(samples, ({ name }) => name)) {
    const median = (of: "elapsed" | "busy"): number =>
      Math.round(all.map((sample) => sample[of]).sort((a, b) => a - b)[Math.floor(REPEATS / 2)]);
    print(name, `${median("elapsed")} ms, of which the main thread worked ${median("busy")} ms`);
  }
}

/** Returns what reads the page's processor time in milliseconds, which other load hardly changes. */
async function mainThreadClock(page: Page): Promise<() => Promise<number>> {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  return async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "TaskDuration")!.value;
  };
}

// With a folder as its argument, the project is kept there, and generated only once.
const root = Deno.args[0] ?? Deno.makeTempDirSync({ prefix: "sluice-bench-site-" });
const file = join(root, "target", "index.html");
try {
  if (!existsSync(file)) await generate(root);
  await measure(file);
} finally {
  if (Deno.args.length === 0) Deno.removeSync(root, { recursive: true });
}
