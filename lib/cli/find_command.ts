import { didYouMean, SluiceError } from "../errors/mod.ts";
import { type CommandName, COMMANDS, OPTIONS, spellingsOf } from "../flags/mod.ts";

/** The command among some arguments, if there is one. */
export interface FoundCommand {
  which?: CommandName;
  /** The first word of a two-word command, when it stands alone. */
  group?: string;
  /** The arguments without the command's words. */
  rest: string[];
}

/** Finds the command's words, which options may precede or separate. */
export function findCommand(args: readonly string[]): FoundCommand {
  const names = commandNames();
  const rest: string[] = [];
  let group: string | undefined;
  let inList = false;
  for (let at = 0; at < args.length; at++) {
    const argument = args[at];
    if (argument.startsWith("-")) {
      const kind = kindOf(argument);
      const takesValue = kind !== undefined && kind !== "switch" && kind !== "toggle";
      rest.push(...args.slice(at, takesValue ? ++at + 1 : at + 1));
      inList = kind === "list";
      continue;
    }
    const words = group ? `${group} ${argument}` : argument;
    const which = names.get(words);
    if (which) return { which, rest: [...rest, ...args.slice(at + 1)] };
    if ([...names.keys()].some((name) => name.startsWith(`${words} `))) group = words;
    else if (words === "help") rest.push("--help");
    else if (inList) rest.push(argument);
    else throw unknownCommand(words, [...names.keys()]);
  }
  return { group, rest };
}

/** Returns each command by the words that call it. */
export function commandNames(): Map<string, CommandName> {
  return new Map(
    Object.entries(COMMANDS).flatMap(([which, { words, alias }]) =>
      (alias ? [words, alias] : [words]).map((name) => [name, which as CommandName] as const)
    ),
  );
}

function kindOf(flag: string): string | undefined {
  return Object.entries(OPTIONS).find(([name, spec]) => spellingsOf(name, spec).includes(flag))?.[1]
    .kind;
}

function unknownCommand(words: string, names: string[]): SluiceError {
  const ending = names.find((name) => name.endsWith(` ${words}`));
  return new SluiceError("Usage", `There is no command "${words}"`, {
    hint: ending
      ? `Did you mean "${ending}"?`
      : didYouMean(words, names) ?? "Run sluice --help to list the commands.",
  });
}
