import assert from "node:assert/strict";
import { importsOf, sources } from "./sources.ts";

/** A folder imports only from those before it. docs/architecture.md explains each. */
const ORDER =
  `generated errors permissions files python jinja tables events flags config manifest graph
  adapters databases context macros parser scheduler runners artifacts packages semantic diff lineage site
  workspace check commands lsp cli library`.split(/\s+/);

const LIB = sources("lib/**/*.ts");
const folderOf = (path) => path.split("/")[1];

const CROSSINGS = LIB.flatMap((file) =>
  importsOf(file).map(({ target }) => (
    { path: file.path, target, from: folderOf(file.path), to: folderOf(target) }
  ))
).filter(({ from, to }) => from !== to);

/** Returns one cycle for each import that closes one. */
function cyclesIn(files) {
  const edges = new Map(files.map((file) => [
    file.path,
    importsOf(file).filter(({ loaded }) => loaded === "at once").map(({ target }) => target),
  ]));
  const cycles = [];
  const seen = new Set();
  function visit(path, trail) {
    if (trail.includes(path)) cycles.push([...trail.slice(trail.indexOf(path)), path].join(" > "));
    if (seen.has(path)) return;
    seen.add(path);
    for (const target of edges.get(path) ?? []) visit(target, [...trail, path]);
  }
  for (const path of edges.keys()) visit(path, []);
  return cycles;
}

Deno.test("every folder of lib has its place in the order", () => {
  const folders = new Set(["generated", ...LIB.map(({ path }) => folderOf(path))]);
  assert.deepEqual([...folders].sort(), ORDER.toSorted());
});

Deno.test("imports flow one way", () => {
  assert.ok(CROSSINGS.length > 100);
  assert.deepEqual(CROSSINGS.filter(({ from, to }) => ORDER.indexOf(to) > ORDER.indexOf(from)), []);
});

Deno.test("a folder is entered through a front door", () => {
  // The command line reaches past some, to start without loading the engine.
  const isDoor = ({ from, to, target }) =>
    target.endsWith("/mod.ts") || to === "generated" || from === "cli";
  assert.deepEqual(CROSSINGS.filter((crossing) => !isDoor(crossing)), []);
});

Deno.test("no files load each other in a cycle", () => {
  const a = { path: "a.ts", code: 'import {\n  b,\n} from "./b.ts";' };
  const b = (code) => ({ path: "b.ts", code });
  assert.deepEqual(cyclesIn([a, b('export { a } from "./a.ts";')]), ["a.ts > b.ts > a.ts"]);
  assert.deepEqual(cyclesIn([a, b('import type { A } from "./a.ts";')]), []);
  assert.deepEqual(cyclesIn(LIB), []);
});

Deno.test("lib imports no text or JSON, which JSR's server refuses", () => {
  const offenders = LIB.filter(({ code }) => /" with \{\s*type:/.test(code));
  assert.deepEqual(offenders.map(({ path }) => path), []);
});

Deno.test("lib leaves the process, its folder and the console alone", () => {
  const offenders = LIB.filter(({ code }) =>
    /\bDeno\.(exit|chdir)\(|(?<!\.)\bconsole\.\w+\(/.test(code)
  );
  assert.deepEqual(offenders.map(({ path }) => path), []);
});
