import { isAbsolute, relative, resolve, sep } from "node:path";
import { didYouMean, SluiceError } from "../errors/mod.ts";

/** The kinds of access, in the order that flags are printed. */
export const KINDS = ["read", "write", "net", "env", "run", "ffi", "sys"] as const;

/** A kind of access, as in `--allow-net`. */
export type Kind = typeof KINDS[number];

/** Access by kind: to everything, or to the listed paths (absolute), hosts or names. */
export type Grants = { [K in Kind]?: boolean | readonly string[] };

const PATH_KINDS: readonly Kind[] = ["read", "write", "ffi"];

/** Tells whether a command-line argument is a grant. */
export function isGrant(argument: string): boolean {
  return argument === "-A" || argument.startsWith("--allow-");
}

/** Reads flags spelled as Deno's. Relative paths start from `cwd`. */
export function parseGrants(flags: readonly string[], cwd: string): Grants {
  return mergeGrants(...flags.map((flag): Grants => {
    if (flag === "-A" || flag === "--allow-all") {
      return Object.fromEntries(KINDS.map((kind) => [kind, true]));
    }
    const [, name, list] = /^([^=]*)(?:=(.*))?$/s.exec(flag)!;
    const kind = KINDS.find((each) => name === `--allow-${each}`);
    if (!kind) {
      const names = KINDS.map((each) => `--allow-${each}`);
      const hint = didYouMean(name, names) ?? `The grants are ${names.join(", ")} and -A.`;
      throw new SluiceError("Usage", `"${flag}" is not a grant`, { hint });
    }
    if (list === undefined) return { [kind]: true };
    // As in Deno, a doubled comma is a comma.
    const items = list.match(/(?:,,|[^,])+/g)?.map((item) => item.replaceAll(",,", ","));
    if (!items) {
      throw new SluiceError("Usage", `${flag} lists nothing`, {
        hint: `Put a list after the "=", or give ${name} alone to allow everything.`,
      });
    }
    return { [kind]: PATH_KINDS.includes(kind) ? items.map((item) => resolve(cwd, item)) : items };
  }));
}

/** Splits the value of `SLUICE_ALLOW` at white space outside quotes. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** Returns everything that any of `all` grants. A kind with nothing granted is left out. */
export function mergeGrants(...all: Grants[]): Grants {
  const merged: Grants = {};
  for (const kind of KINDS) {
    const items = new Set(all.flatMap((grants) => itemsOf(grants, kind)));
    if (all.some((grants) => grants[kind] === true)) merged[kind] = true;
    else if (items.size > 0) merged[kind] = [...items];
  }
  return merged;
}

/** Returns the part of `grants` that passes `test`, where no item stands for the whole kind. */
export function filterGrants(grants: Grants, test: (kind: Kind, item?: string) => boolean): Grants {
  return mergeGrants(...KINDS.map((kind) => ({
    [kind]: grants[kind] === true
      ? test(kind)
      : itemsOf(grants, kind).filter((item) => test(kind, item)),
  })));
}

/** Tells whether `grants` allow one item, or with no item the whole kind. */
export function covers(grants: Grants, kind: Kind, item?: string): boolean {
  if (grants[kind] === true) return true;
  return item !== undefined && itemsOf(grants, kind).some((granted) => {
    if (PATH_KINDS.includes(kind)) return isInside(granted, item);
    if (kind === "env" && granted.endsWith("*")) return item.startsWith(granted.slice(0, -1));
    return granted === item || (kind === "net" && granted === item.replace(/:\d+$/, ""));
  });
}

/** Tells whether `path` is `folder` or lies below it, going by their text. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Writes grants as flags that can be pasted into a shell. */
export function formatGrants(grants: Grants): string {
  const merged = mergeGrants(grants);
  return KINDS.filter((kind) => merged[kind]).map((kind) => {
    if (merged[kind] === true) return `--allow-${kind}`;
    const list = itemsOf(merged, kind).map((item) => item.replaceAll(",", ",,")).join(",");
    return `--allow-${kind}=${quoted(list)}`;
  }).join(" ");
}

function quoted(word: string): string {
  if (/^[\w.,:/@+-]+$/.test(word)) return word;
  // cmd.exe knows only double quotes, within which other shells there would expand some characters.
  if (Deno.build.os === "windows" && !/["$`]/.test(word)) return `"${word}"`;
  return `'${word.replaceAll("'", `'"'"'`)}'`;
}

function itemsOf(grants: Grants, kind: Kind): readonly string[] {
  const items = grants[kind];
  return typeof items === "object" ? items : [];
}
