import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { CHECKOUT } from "./support/mod.ts";

/** A folder imports only from those before it. docs/architecture.md explains each. */
const ORDER =
  `generated errors permissions files python jinja tables events flags config manifest graph
  adapters databases context macros parser scheduler runners artifacts packages semantic lineage site
  workspace commands lsp cli library`.split(/\s+/);

const LIB = join(CHECKOUT, "lib");
const sources = globSync("**/*.ts", { cwd: LIB }).filter((path) => !path.startsWith("generated"))
  .map((path) => ({
    path: path.replaceAll("\\", "/"),
    // Examples in documentation are not imports.
    code: Deno.readTextFileSync(join(LIB, path)).replace(/^\s*(\/\*)?\*.*$/gm, ""),
  }));

function* crossings() {
  for (const { path, code } of sources) {
    for (const [, specifier] of code.matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)) {
      const target = relative(LIB, join(LIB, dirname(path), specifier)).replaceAll("\\", "/");
      const [from, to] = [path.split("/")[0], target.split("/")[0]];
      if (from !== to) yield { path, target, from, to };
    }
  }
}

Deno.test("every folder of lib has its place in the order", () => {
  const folders = [...new Set(sources.map(({ path }) => path.split("/")[0]))];
  assert.deepEqual(folders.sort(), ORDER.slice(1).sort());
});

Deno.test("imports flow one way", () => {
  const all = [...crossings()];
  assert.ok(all.length > 100);
  assert.deepEqual(all.filter(({ from, to }) => ORDER.indexOf(to) > ORDER.indexOf(from)), []);
});

Deno.test("a folder is entered through a front door", () => {
  // The command line reaches past some, to start without loading the engine.
  const isDoor = ({ from, target }) =>
    target.endsWith("/mod.ts") || target.startsWith("generated/") || from === "cli";
  assert.deepEqual([...crossings()].filter((crossing) => !isDoor(crossing)), []);
});

Deno.test("lib leaves the process, its folder and the console alone", () => {
  const offenders = sources.filter(({ code }) =>
    /\bDeno\.(exit|chdir)\(|(?<!\.)\bconsole\.\w+\(/.test(code)
  );
  assert.deepEqual(offenders.map(({ path }) => path), []);
});
