import assert from "node:assert/strict";
import { existsSync, globSync } from "node:fs";
import { dirname, join } from "node:path";
import { CHECKOUT } from "../support/mod.ts";

const PAGES = globSync(["*.md", "docs/**/*.md"], { cwd: CHECKOUT });

const proseOf = (page) =>
  Deno.readTextFileSync(join(CHECKOUT, page)).replace(/^```[^]*?^```/gm, "");

function linksOf(page) {
  return Array.from(
    proseOf(page).replace(/`[^`\n]*`/g, "").matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)/g),
    ([, path, anchor]) => ({ target: path ? join(dirname(page), path) : page, anchor }),
  );
}

function anchorsOf(page) {
  return Array.from(
    proseOf(page).matchAll(/^#+ (.*)/gm),
    ([, title]) => title.trim().toLowerCase().replace(/[^\w\s-]/g, "").replaceAll(" ", "-"),
  );
}

Deno.test("every link in the manual leads to a file, and to a heading in it", () => {
  const links = PAGES.flatMap((page) => linksOf(page).map((link) => ({ page, ...link })));
  assert.ok(links.length > 100);
  const isBroken = ({ target, anchor }) =>
    !existsSync(join(CHECKOUT, target)) || anchor && !anchorsOf(target).includes(anchor);
  assert.deepEqual(links.filter(isBroken), []);
});

Deno.test("the manual's index lists every page", () => {
  const index = join("docs", "README.md");
  const listed = [index, ...linksOf(index).map(({ target }) => target)];
  assert.deepEqual(PAGES.filter((page) => page.startsWith("docs") && !listed.includes(page)), []);
});
