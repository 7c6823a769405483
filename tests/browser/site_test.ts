import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import type { Locator, Page } from "playwright-core";
import { layeredProject } from "../../scripts/bench/generate.ts";
import { documentedBakery } from "../site/bakery.ts";
import { served } from "../site/served.ts";
import { testProject } from "../support/mod.ts";
import { launchChromium } from "./chromium.ts";
import { longNames } from "./long_names.ts";

const SALES = "model/model.test.sales";

/** One tab of the browser. */
interface Visit {
  page: Page;
  /** Opens the address after "#!/". */
  open(route: string): Promise<void>;
}

/** Waits until the texts of what `locator` finds are `expected`, in any order. */
async function expectTexts(locator: Locator, expected: string[]): Promise<void> {
  const texts = async (): Promise<string[]> => (await locator.allTextContents()).sort();
  await eventually(async () => assert.deepEqual(await texts(), expected.toSorted()));
}

async function eventually(check: () => Promise<void>): Promise<void> {
  for (let attempt = 0;; attempt++) {
    try {
      return await check();
    } catch (error) {
      if (attempt === 300) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}

const heading = (page: Page): Locator => page.getByRole("heading", { level: 1 });
const boxes = (page: Page, which = ""): Locator => page.locator(`.canvas .box${which} .title`);

async function showsOverview({ page, open }: Visit): Promise<void> {
  await open("");
  await expectTexts(heading(page), ["The bakery"]);
  await page.waitForFunction(`document.querySelector("img[alt='A loaf']").naturalWidth === 72`);
  await page.locator(".markdown").getByRole("link", { name: "sales" }).click();
  await expectTexts(heading(page), ["sales"]);
  await page.goBack();
  await expectTexts(heading(page), ["The bakery"]);
}

const BEHAVIOURS: Record<string, (visit: Visit) => Promise<void>> = {
  "the overview shows its docs block, with an asset and a link of dbt's form": showsOverview,

  async "search finds names, columns and descriptions from the keyboard"({ page, open }) {
    await open("");
    await page.keyboard.press("/");
    const field = page.getByRole("combobox");
    const names = page.locator(".hit-name");
    await field.fill("kitchen wall");
    await expectTexts(names, ["morning_board"]);
    await field.fill("stg_ rec");
    await expectTexts(names, ["stg_receipts", "stg_receipts.receipt_id"]);
    await field.fill("(*");
    await expectTexts(page.getByRole("dialog").getByRole("status"), ["No results"]);
    await field.fill("takings");
    await expectTexts(names, ["daily_sales.takings", "morning_board", "revenue"]);
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("ArrowUp");
    await page.keyboard.press("Enter");
    await expectTexts(heading(page), ["daily_sales"]);
    await expectTexts(page.locator(".column.open .column-name"), ["takings"]);
  },

  async "a model's page shows its columns, tests, neighbours and code"({ page, open }) {
    await open(SALES);
    await expectTexts(page.locator(".markdown strong"), ["not"]);
    await expectTexts(page.locator(".column .badge"), [
      "unique",
      "not_null",
      "not in the database",
    ]);
    await expectTexts(page.locator(".tests .badge"), ["pass", "pass", "pass"]);
    const parents = page.getByRole("list", { name: "Parents" }).getByRole("link");
    await expectTexts(parents, ["stg_products", "stg_receipts"]);
    assert.ok(await page.locator(".code .hljs-template-tag").count() > 0);
    await page.getByRole("button", { name: "Compiled" }).click();
    await page.locator(".code", { hasText: '"analytics"."stg_receipts"' }).waitFor();
  },

  async "every kind of resource has a page that fits a phone"({ page, open }) {
    await page.setViewportSize({ width: 360, height: 740 });
    await open("");
    await page.getByRole("button", { name: "Menu" }).click();
    const links = await page.locator(".tree a").all();
    const routes = await Promise.all(
      links.map(async (link) => (await link.getAttribute("href"))!.slice(3)),
    );
    assert.equal(new Set(routes.map((route) => route.split("/")[0])).size, 12);
    for (const route of [...routes, "run", "source_list/till", "list/test"]) {
      await open(route);
      await page.reload();
      await page.locator("article h1").waitFor();
      const overflow = `document.querySelector("main").scrollWidth - innerWidth`;
      assert.equal(await page.evaluate(overflow), 0, route);
    }
  },

  async "a hidden model is in the graph, but has no page and cannot be found"({ page, open }) {
    await open("graph");
    await expectTexts(boxes(page, ".hidden"), ["margins"]);
    await open("model/model.test.margins");
    await expectTexts(heading(page), ["There is no such page"]);
    await page.keyboard.press("Control+k");
    await page.getByRole("combobox").fill("margin");
    await expectTexts(page.getByRole("dialog").getByRole("status"), ["No results"]);
  },

  async "the graph takes --select syntax, and explains a mistake"({ page, open }) {
    await open("graph");
    const cases: Record<string, string[]> = {
      "+stg_products": ["products", "stg_products"],
      "1+tag:nightly --exclude stg_products": ["sales", "stg_receipts"],
      "source:till+,config.materialized:table": ["sales"],
      "models/staging exposure:*": ["stg_products", "stg_receipts", "morning_board"],
      "result:warn": ["not_null_products_name"],
      "column:stg_products.name+": ["stg_products", "sales", "price_history"],
      "tags:nightly": [],
    };
    for (const [selector, expected] of Object.entries(cases)) {
      await page.getByLabel("Selector").fill(selector);
      await page.keyboard.press("Enter");
      await expectTexts(boxes(page), expected);
    }
    assert.match(await page.getByRole("alert").innerText(), /Did you mean "tag"/);
  },

  async "the graph pans, zooms and focuses"({ page, open }) {
    await open("graph");
    const box = page.locator('[data-id="model.test.stg_products"]');
    const before = (await box.boundingBox())!;
    await page.mouse.move(before.x + 20, before.y + 20);
    await page.mouse.down();
    await page.mouse.move(before.x + 120, before.y + 70, { steps: 4 });
    await page.mouse.up();
    const moved = (await box.boundingBox())!;
    assert.deepEqual([moved.x - before.x, moved.y - before.y].map(Math.round), [100, 50]);
    assert.equal(await page.locator(".panel").count(), 0, "dragging a box does not choose it");
    await page.mouse.wheel(0, -200);
    await eventually(async () => assert.ok((await box.boundingBox())!.width > before.width * 1.2));
    await page.getByRole("application").press("0");
    assert.equal(Math.round((await box.boundingBox())!.x), Math.round(before.x));

    await box.click();
    await expectTexts(page.locator(".panel h2"), ["stg_products"]);
    await page.getByRole("button", { name: "Focus" }).click();
    await eventually(async () =>
      assert.equal(await page.getByLabel("Selector").inputValue(), "+stg_products+")
    );
    assert.ok(!(await boxes(page).allTextContents()).includes("stg_receipts"));
  },

  async "a node has its node_color"({ page, open }) {
    await open("graph?select=sales");
    assert.match((await page.locator(".box .icon").getAttribute("style"))!, /rgb\(184, 134, 11\)/);
  },

  async "choosing a column lights its path, and the address keeps it"({ page, open }) {
    await open("graph?focus=model.test.sales");
    await page.locator(".panel").getByRole("link", { name: "amount" }).click();
    const path = ["quantity", "quantity", "price_cents", "price", "amount", "margin", "takings"];
    await expectTexts(page.locator(".row .name"), path);
    await page.reload();
    await expectTexts(boxes(page, ":not(.faded)"), [
      "till.receipts",
      "stg_receipts",
      "products",
      "stg_products",
      "sales",
      "margins",
      "daily_sales",
    ]);
    assert.equal(await page.locator(".edge.lit").count(), 6);
  },

  async "a column that cannot be traced is shown as unknown"({ page, open }) {
    await open("model/model.test.wide_sales?column=Rye");
    await page.getByText("Where this column comes from is unknown").waitFor();
    await page.getByRole("link", { name: "Show in the graph" }).click();
    await expectTexts(page.locator(".canvas .row .kind"), ["unknown"]);
  },

  async "a script in a description does not run, and names and SQL stay text"({ page, open }) {
    await open("model/model.test.odd");
    await expectTexts(page.locator(".markdown strong"), ["Still bold."]);
    await page.getByText("Bait").click();
    // The page's policy would stop a script too, so look at what the sanitizer let through.
    const html = await page.locator(".markdown").innerHTML();
    assert.doesNotMatch(html, /attacked|<(script|style|iframe|svg)|style=|backdrop/);
    assert.equal(await page.evaluate("globalThis.attacked"), undefined);
    await expectTexts(page.locator(".markdown a[href^='https://tracker']"), ["Tracker"]);
    await expectTexts(page.locator(".column-name"), ["<img src=x onerror=attacked=6>"]);
    await open(SALES);
    await page.locator(".code", { hasText: "</script><b>not bold</b>" }).waitFor();
  },

  async "the timeline marks the critical path"({ page, open }) {
    await open("run");
    const listed = page.getByRole("region", { name: "Critical path" }).locator(".resource-link");
    await listed.first().waitFor();
    assert.equal(await page.locator(".lanes .bar.critical").count(), await listed.count());
    assert.equal(await page.locator(".lanes .bar.warn").count(), 1);
  },

  async "the sidebar follows the arrow keys"({ page, open }) {
    await open("");
    await page.getByRole("button", { name: /^Seeds/ }).focus();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await expectTexts(heading(page), ["products"]);
  },

  async "the theme follows the system until the reader chooses one"({ page, open }) {
    const ground = (): Promise<string> =>
      page.evaluate("getComputedStyle(document.body).backgroundColor");
    await open("");
    const light = await ground();
    await page.emulateMedia({ colorScheme: "dark" });
    assert.notEqual(await ground(), light);
    await page.getByRole("button", { name: "Use the light theme" }).click();
    await page.reload();
    await page.locator("main").waitFor();
    assert.equal(await ground(), light);
  },
};

// Playwright keeps timers and pipes of its own.
Deno.test("in a browser", { sanitizeOps: false, sanitizeResources: false }, async (test) => {
  await using project = await documentedBakery();
  await using server = await served(project);
  await using browser = await launchChromium();

  async function visit(site: string, behaviour: (visit: Visit) => Promise<void>): Promise<void> {
    await using page = await browser.newPage();
    const problems: string[] = [];
    page.on("pageerror", ({ message }) => problems.push(message));
    page.on("request", (request) => {
      if (!request.url().startsWith(site)) problems.push(`Requested ${request.url()}`);
    });
    async function open(route: string): Promise<void> {
      await page.goto(`${site}#!/${route}`);
      await page.locator("main").waitFor();
    }
    await behaviour({ page, open });
    assert.deepEqual(problems, []);
  }

  for (const [name, behaviour] of Object.entries(BEHAVIOURS)) {
    await test.step(name, () => visit(server.url, behaviour));
  }

  await test.step("the one-file site works from disk with no other file", async () => {
    project.write("elsewhere/docs.html", project.read("target/static_index.html"));
    const file = pathToFileURL(project.path("elsewhere/docs.html")).href;
    await visit(file, showsOverview);
  });

  await test.step("a large graph opens by folder, and draws what is nearest to a chosen node", async () => {
    await using large = await testProject(layeredProject(400));
    await large.run("docs generate --empty-catalog --no-compile");
    await visit(pathToFileURL(large.path("target/index.html")).href, async ({ page, open }) => {
      await open("graph");
      await expectTexts(page.locator(".canvas .subtitle"), Array(10).fill("40 models"));
      await page.getByRole("link", { name: "models/layer_3" }).click();
      await expectTexts(page.locator(".caption"), ["40 nodes"]);
      await open("graph?focus=model.test.model_399");
      await expectTexts(boxes(page, ".current"), ["model_399"]);
      assert.equal(await boxes(page).count(), 200);
    });
  });

  await test.step("500 models with long names can be told apart and read", async () => {
    await using long = await testProject(longNames());
    await long.run("docs generate --empty-catalog --no-compile");
    await visit(pathToFileURL(long.path("target/index.html")).href, async ({ page, open }) => {
      const count = (selector: string, test: string): Promise<number> =>
        page.evaluate(
          `[...document.querySelectorAll("${selector}")].filter((it) => ${test}).length`,
        );
      const name = "int_zendesk__requester_wait_time_filtered";
      await open(`model/model.test.${name}`);
      const rows = page.locator(".tree a span");
      await eventually(async () => {
        assert.equal(await count(".tree span", "it.scrollWidth > it.clientWidth"), 0);
        assert.equal(new Set(await rows.allTextContents()).size, 25);
      });

      const edge = (await page.getByRole("separator").boundingBox())!;
      await page.mouse.move(edge.x + 3, 400);
      await page.mouse.down();
      await page.mouse.move(640, 400, { steps: 3 });
      await page.mouse.up();
      await page.reload();
      await expectTexts(page.locator(".tree a[aria-current]"), [name]);
      await page.getByRole("separator").press("ArrowLeft");
      await eventually(async () =>
        assert.equal((await page.locator(".sidebar").boundingBox())!.width, 616)
      );

      await open("graph?select=*zendesk*");
      await expectTexts(page.locator(".canvas .subtitle"), Array(4).fill("25 models"));
      await page.getByLabel("By folder").click();
      await expectTexts(page.locator(".caption"), ["100 nodes"]);
      assert.equal(new Set(await boxes(page).allTextContents()).size, 100);
      const frame = `it.closest(".box").querySelector(".frame").getBoundingClientRect()`;
      assert.equal(
        await count(".box text", `it.getBoundingClientRect().right > ${frame}.right`),
        0,
      );
      assert.equal(await count(".box .title", "it.getBoundingClientRect().height < 9"), 0);
    });
  });

  await test.step("a graph with too many edges to route keeps each node right of its parents", async () => {
    const models = Array.from({ length: 40 }, (_, at) => {
      const refs = Array.from({ length: at }, (_, parent) => `-- {{ ref('m${parent}') }}\n`);
      return [`models/m${at}.sql`, `${refs.join("")}select 1`];
    });
    await using dense = await testProject(Object.fromEntries(models));
    await dense.run("docs generate --empty-catalog --no-compile");
    await visit(pathToFileURL(dense.path("target/index.html")).href, async ({ page, open }) => {
      await open("graph");
      assert.equal(await page.locator(".edge").count(), 40 * 39 / 2);
      const lefts = await Promise.all(
        models.map(async (_, at) =>
          (await page.locator(`[data-id="model.test.m${at}"]`).boundingBox())!.x
        ),
      );
      assert.ok(lefts.every((left, at) => at === 0 || left > lefts[at - 1]));
    });
  });
});
