import { basename, dirname, join, resolve, sep } from "node:path";
import { type Confinement, quoteString } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { realPath } from "../../permissions/mod.ts";
import type { Catalog, DuckDbProfile } from "./profile.ts";

/** Options that name a place, or that would loosen the confinement. */
const PLACE_OPTION = /director|path|output|repositor/i;
const GUARD_OPTION = /^allow|^auto(load|install)|external_access|lock_config|proxy/i;
const COMPANION_SUFFIXES = [".wal", ".wal.checkpoint", ".wal.recovery", ".tmp"];
const REMOTE_SCHEMES = "http https s3 s3a s3n gcs gs r2 az azure abfss hf".split(" ");

function covers(grants: string[] | true, path: string): boolean {
  if (grants === true) return true;
  const real = realPath(path);
  // A granted file that is itself a link must not lead anywhere else.
  const places = grants.map((grant) => join(realPath(dirname(grant)), basename(grant)));
  return places.some((place) => real === place || real.startsWith(join(place, sep)));
}

function refusal(action: string, flags: string): SluiceError {
  return new SluiceError("Permission", `DuckDB is not allowed to ${action}`, {
    hint: `Run again with ${flags}`,
  });
}

function checkPath(grants: Confinement, path: string, readOnly = false): void {
  if (covers(grants.read, path) && (readOnly || covers(grants.write, path))) return;
  const real = realPath(path);
  throw refusal(`use "${real}"`, `--allow-read=${real}${readOnly ? "" : ` --allow-write=${real}`}`);
}

function checkCatalog(grants: Confinement, { name, location, isFile, readOnly }: Catalog): void {
  if (isFile) checkPath(grants, location, readOnly);
  else if (!location.startsWith(":memory:")) {
    // Only an extension can tell which files and hosts such a location stands for.
    throw refusal(`open the database "${name}", which is not a plain file`, "-A");
  }
}

/**
 * Returns what DuckDB is held to, or nothing if everything is granted. Whoever may write a database
 * may also write the files that DuckDB keeps beside it.
 */
export function confinementOf(
  { main, attachments }: DuckDbProfile,
  grants?: Confinement,
): Confinement | undefined {
  if (!grants || [grants.read, grants.write, grants.net].every((all) => all === true)) return;
  const companions = [main, ...attachments]
    .filter(({ isFile, location }) => isFile && covers(grants.write, location))
    .flatMap(({ location }) => COMPANION_SUFFIXES.map((suffix) => location + suffix));
  const widened = (paths: string[] | true) => paths === true || [...paths, ...companions];
  const confinement = { ...grants, read: widened(grants.read), write: widened(grants.write) };
  for (const path of companions) checkPath(confinement, path);
  return confinement;
}

/** Refuses a target that reaches beyond the grants, and returns the options to open it with. */
export function confinedOptions(
  profile: DuckDbProfile,
  grants: Confinement,
): Record<string, string> {
  const { main, attachments, configOptions, settings, extensions, folder } = profile;
  for (const catalog of [main, ...attachments]) checkCatalog(grants, catalog);
  for (const [name, value] of Object.entries({ ...settings, ...configOptions })) {
    if (GUARD_OPTION.test(name) && !/^(false|0)$/i.test(value)) {
      throw refusal(`set "${name}" in the sandbox`, "-A");
    }
  }
  for (const { name } of extensions) {
    if (!/^\w+$/.test(name)) throw refusal(`load the extension at "${name}"`, "-A");
  }
  const places = Object.entries(configOptions).filter(([name]) => PLACE_OPTION.test(name))
    .map(([name, path]) => [name, resolve(folder, path)]);
  for (const [, path] of places) checkPath(grants, path);
  const spill = main.isFile && covers(grants.write, `${main.location}.tmp`);
  return {
    ...!spill && { temp_directory: "" },
    ...Object.fromEntries(places),
    autoinstall_known_extensions: "false",
    allow_persistent_secrets: "false",
  };
}

/**
 * Returns the statements that confine DuckDB. Its lists of allowed places do not tell reading from
 * writing, so they hold only the places that are granted for both.
 */
export function confiningSql({ read, write, net }: Confinement): string[] {
  const listed = [read, write].flatMap((paths) => paths === true ? [] : paths);
  const paths = read === true && write === true
    ? [sep]
    : listed.filter((path) => covers(read, path) && covers(write, path));
  const urls = net === true
    ? REMOTE_SCHEMES.map((scheme) => `${scheme}://`)
    : net.flatMap((host) => [`http://${host}/`, `https://${host.replace(/:443$/, "")}/`]);
  const list = (items: string[]) => `[${[...new Set(items)].map(quoteString).join(", ")}]`;
  return [
    `set allowed_directories = ${list([...paths, ...urls])}`,
    `set allowed_paths = ${list(paths)}`,
    "set enable_external_access = false",
  ];
}

const LOGGING_CALL = /\benable_logging"?\s*\((?:((?:'[^']*'|[^'()])*)\))?/gi;
const LOG_PATH = /path['"]?\s*(?::=|=>|=|:)\s*(?:'([^'~:][^':]*)'(?=\s*(?:[,}]|$)))?/gi;

/**
 * Refuses SQL that sends DuckDB's log to a place beyond the grants. DuckDB itself refuses only when
 * it writes there, which fails every connection and can abort the process.
 */
export function checkLogging(grants: Confinement, sql: string): void {
  for (const [, options] of sql.matchAll(LOGGING_CALL)) {
    const paths = options === undefined
      ? [undefined]
      : Array.from(options.matchAll(LOG_PATH), (match) => match[1]);
    for (const path of paths) {
      if (path === undefined) throw refusal("log to a path that is not written out plainly", "-A");
      checkPath(grants, resolve(path));
    }
  }
}
