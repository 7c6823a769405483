import { globSync } from "node:fs";
import { posix } from "node:path";
import { CHECKOUT } from "../support/mod.ts";

/** Returns the files that match, by their paths in the checkout, without comments or generated code. */
export function sources(pattern) {
  return globSync(pattern, { cwd: CHECKOUT })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => !path.startsWith("lib/generated/"))
    .map((path) => {
      const text = Deno.readTextFileSync(`${CHECKOUT}/${path}`);
      const comments = path.endsWith(".sql") ? /\{#[^]*?#\}/g : /^\s*(?:\/\*\*|\*|\/\/).*$/gm;
      return { path, code: text.replace(comments, "") };
    });
}

const STATEMENT =
  /^(?:import|export) (type )?(?:[^;"=(]*? from )?"(\.[^"]+\.ts)"|import\(\s*"(\.[^"]+\.ts)"/gm;

/** Returns the project's own files that a file imports, and when each is loaded. */
export function importsOf({ path, code }) {
  return Array.from(code.matchAll(STATEMENT), ([, typeOnly, eager, late]) => ({
    target: posix.join(posix.dirname(path), eager ?? late),
    loaded: typeOnly ? "never" : eager ? "at once" : "late",
  }));
}
