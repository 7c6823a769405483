import assert from "node:assert/strict";
import CONFIG from "../../deno.json" with { type: "json" };
import NOTICE from "../../NOTICE" with { type: "text" };
import { sources } from "./sources.ts";

const ALL = sources("{*.ts,{editors,lib,scripts,site,tests}/**/*.{ts,tsx,js}}");

const PACKAGES = Object.keys(CONFIG.imports).filter((name) => !name.startsWith("@types/"));
const isImported = (name, files) => files.some(({ code }) => new RegExp(`"${name}["/]`).test(code));

Deno.test("every dependency is imported", () => {
  assert.deepEqual(PACKAGES.filter((name) => !isImported(name, ALL)), []);
});

Deno.test("NOTICE names every library that ships", () => {
  const shipped = ALL.filter(({ path }) => /^(?:editors|lib|site)\//.test(path));
  // The editor provides its own module.
  const names = PACKAGES.filter((name) => name !== "vscode" && isImported(name, shipped));
  assert.ok(names.includes("nunjucks"));
  assert.deepEqual(names.filter((name) => !NOTICE.includes(`\n  ${name}`)), []);
});

Deno.test("every value that lib exports is used by another file", () => {
  const users = new Map();
  for (const { path, code } of ALL) {
    // A front door that only passes a name on is no use of it.
    const own = path.startsWith("lib/") ? code.replace(/^export \{[^}]*\} from .*/gm, "") : code;
    for (const word of new Set(own.match(/\w+/g))) users.set(word, (users.get(word) ?? 0) + 1);
  }
  const exported = ALL.filter(({ path }) => path.startsWith("lib/")).flatMap(({ path, code }) =>
    Array.from(
      code.matchAll(/^export (?:async |abstract )?(?:function\*?|const|class) (\w+)/gm),
      ([, name]) => ({ path, name }),
    )
  );
  assert.ok(exported.length > 500);
  const unused = exported.filter(({ name }) => users.get(name) === 1);
  assert.deepEqual(unused.map(({ path, name }) => `${path}: ${name}`), []);
});
