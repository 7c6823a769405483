import {
  type CommandName,
  COMMANDS,
  flagOf,
  GLOBAL_OPTIONS,
  optionsOf,
  type OptionSpec,
  placeholderOf,
} from "../flags/mod.ts";

const WIDTH = 100;

/** A term, and what it means. */
export type HelpRow = readonly [term: string, meaning: string];

/** The flags that grant access, which every command takes. */
export const GRANT_ROWS: readonly HelpRow[] = [
  ["--allow-net[=host:port,…]", "Reach a database server or a package hub, or listen"],
  ["--allow-ffi", "Load DuckDB"],
  ["--allow-env[=NAME,…]", "Read variables other than DBT_*"],
  ["--allow-run=git", "Install packages from git"],
  ["--allow-read[=path,…]", "Read outside the project"],
  ["--allow-write[=path,…]", "Write outside the target, log and package folders"],
  ["-A, --allow-all", "Allow everything"],
  ["--sandbox", "Hold only these grants, as SLUICE_SANDBOX=1 and the executable do"],
];

/** Returns the list of commands, or of those whose first word is `group`. */
export function overviewHelp(group?: string): string {
  const commands = Object.values(COMMANDS)
    .filter(({ words }) => !group || words.startsWith(`${group} `));
  const rows = commands.map(({ words, alias, help }): HelpRow => [
    alias && !alias.includes(" ") ? `${words}, ${alias}` : words,
    help,
  ]);
  const examples = group
    ? commands.flatMap((command) => command.examples)
    : ["init shop", "build -s +orders", "debug --permissions"];
  return page([
    "Sluice builds, tests and documents dbt projects.",
    "Usage: sluice <command> [options]",
    section("Commands", rows),
    examplesSection(examples),
    "Run sluice <command> --help for a command's options, and sluice --version for versions.",
  ]);
}

/** Returns the help of one command. */
export function commandHelp(which: CommandName): string {
  const { help, examples } = COMMANDS[which];
  const shown = [...optionsOf(which)].filter(([, spec]) => !spec.hidden);
  const rows = (global: boolean): HelpRow[] =>
    shown.filter(([name]) => GLOBAL_OPTIONS.includes(name) === global)
      .map(([name, spec]) => optionRow(name, spec));
  return page([
    `${help}.`,
    `Usage: sluice ${synopsis(which)} [options]`,
    examplesSection(examples),
    section("Options", rows(false)),
    section("Options of every command", rows(true)),
    section("Permissions (also read from SLUICE_ALLOW)", GRANT_ROWS),
  ]);
}

/** Returns a command's words with its argument, as in "run-operation <macro>". */
export function synopsis(which: CommandName): string {
  const { words, argument } = COMMANDS[which];
  if (!argument) return words;
  return `${words} ${argument.required ? `<${argument.name}>` : `[${argument.name}]`}`;
}

/** Describes an option, with its choices and its default. */
export function optionRow(name: string, spec: OptionSpec): HelpRow {
  const long = flagOf(name, spec).replace("--", spec.kind === "toggle" ? "--[no-]" : "--");
  const term = `${spec.short ? `-${spec.short}, ` : ""}${long} ${placeholderOf(spec)}`.trim();
  const fallback = spec.default === true ? "on" : spec.kind !== "yaml" && spec.default;
  const choices = spec.choices ? `: ${spec.choices.join(", ")}` : "";
  return [term, `${spec.help}${choices}${fallback ? ` (default: ${fallback})` : ""}`];
}

function page(parts: string[]): string {
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

function examplesSection(examples: string[]): string {
  return ["Examples:", ...examples.map((example) => `  sluice ${example}`)].join("\n");
}

function section(title: string, rows: readonly HelpRow[]): string {
  if (rows.length === 0) return "";
  const indent = Math.max(...rows.map(([term]) => term.length)) + 4;
  const fitting = new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?= |$)`, "g");
  const lines = rows.map(([term, meaning]) =>
    `  ${term}`.padEnd(indent) + meaning.match(fitting)!.join(`\n${" ".repeat(indent)}`)
  );
  return [`${title}:`, ...lines].join("\n");
}
