import { Command, CommanderError, Option } from "commander";
import { SluiceError } from "../errors/mod.ts";
import {
  type CommandName,
  COMMANDS,
  flagOf,
  type GivenFlags,
  GLOBAL_OPTIONS,
  type OptionName,
  OPTIONS,
  optionsOf,
  type OptionSpec,
  placeholderOf,
} from "../flags/mod.ts";
import { isGrant } from "../permissions/mod.ts";
import { findCommand } from "./find_command.ts";
import { commandHelp, overviewHelp } from "./help.ts";
import { VERSION_FLAGS, versionText } from "./version_text.ts";

/** A command, and what the command line says about it. */
export interface CommandLine {
  which: CommandName;
  given: GivenFlags;
  /** The `--allow-*` flags. */
  grants: string[];
  sandbox: boolean;
  /** The deprecated `--models`, `--model` or `-m` was used. */
  usesModels: boolean;
}

/**
 * Reads the arguments. Returns text when they only ask for help or the version. `series` is the
 * series of dbt Core that the environment asks for.
 */
export function parseArguments(args: readonly string[], series?: string): CommandLine | string {
  const { which, group, rest } = findCommand(args);
  const line: CommandLine = {
    which: which ?? "parse",
    given: {},
    grants: [],
    sandbox: false,
    usesModels: false,
  };
  const specs = which
    ? optionsOf(which)
    : new Map(GLOBAL_OPTIONS.map((name) => [name, OPTIONS[name]]));
  const parser = new Command().helpOption(false).exitOverride()
    .configureOutput({ outputError() {} });
  for (const [name, spec] of specs) addOption(parser, name, spec, line);
  parser.option("--sandbox").option("-h, --help").option("-V, --version").option("-v");
  const argument = which && COMMANDS[which].argument;
  if (argument) parser.argument(`[${argument.name}]`);

  // Grants follow Deno's spelling, in which a value comes only after "=".
  const { operands, unknown } = translateErrors(which, () => parser.parseOptions(rest));
  const { help, sandbox = false } = parser.opts();
  if (help) return which ? commandHelp(which) : overviewHelp(group);
  if (VERSION_FLAGS.some((flag) => parser.getOptionValue(flag.replace(/^-+/, "")))) {
    return versionText(line.given.dbt_version ?? series);
  }
  const others = [...operands, ...unknown.filter((word) => !isGrant(word))];
  translateErrors(which, () => parser.parse(others, { from: "user" }));
  if (!which) return overviewHelp(group);
  if (argument) {
    line.given[argument.name] = parser.args[0];
    if (argument.required && parser.args.length === 0) {
      throw usageError(which, `${COMMANDS[which].words} needs a ${argument.name}`);
    }
  }
  return { ...line, sandbox, grants: unknown.filter(isGrant) };
}

function addOption(parser: Command, name: OptionName, spec: OptionSpec, line: CommandLine): void {
  const { kind, short, aliases = [] } = spec;
  const flag = flagOf(name, spec);
  const listen = (flags: string, read: (text: string) => unknown): void => {
    const option = new Option(flags);
    parser.addOption(option).on(`option:${option.name()}`, (text: string) => {
      line.given[name] = read(text);
      line.usesModels ||= option.short === "-m" || !!option.long?.startsWith("--model");
    });
  };
  for (const spelling of [short ? `-${short}, ${flag}` : flag, ...aliases]) {
    listen(`${spelling} ${placeholderOf(spec)}`.trim(), (text) => {
      if (kind === "switch" || kind === "toggle") return true;
      if (kind !== "list" && kind !== "repeated") return text;
      return [...line.given[name] as string[] ?? [], text];
    });
  }
  if (kind === "toggle") listen(`--no-${flag.slice(2)}`, () => false);
}

function translateErrors<Result>(which: CommandName | undefined, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const [problem, suggestion] = error.message.replace(/^error: /, "").split("\n");
    const message = problem[0].toUpperCase() + problem.slice(1);
    throw usageError(which, message, suggestion?.slice(1, -1));
  }
}

function usageError(which: CommandName | undefined, message: string, hint?: string): SluiceError {
  const command = which ? `sluice ${COMMANDS[which].words}` : "sluice";
  return new SluiceError("Usage", message, { hint: hint ?? `Run ${command} --help.` });
}
