import { type CommandName, optionsOf, spellingsOf } from "../flags/mod.ts";
import { KINDS } from "../permissions/mod.ts";
import { commandNames } from "./find_command.ts";

const EVERYWHERE = ["--help", "--sandbox", ...KINDS.map((kind) => `--allow-${kind}`)];

/** What may follow one command. */
interface Offer {
  words: string;
  flags: string[];
  /** The values of each flag that has a fixed set. */
  choices: [flag: string, values: readonly string[]][];
}

const SCRIPTS: Record<string, () => string> = {
  bash: bashScript,
  zsh: () => `autoload -U +X bashcompinit && bashcompinit\n${bashScript()}`,
  fish: fishScript,
};

/** Returns the script that completes commands, flags and their values in `shell`. */
export function completionScript(shell: string): string {
  return SCRIPTS[shell]();
}

function offers(): Offer[] {
  return [...commandNames()].map(([words, which]: [string, CommandName]) => {
    const shown = [...optionsOf(which)].filter(([, spec]) => !spec.hidden);
    const flags = shown.map(([name, spec]) => ({ spec, flag: spellingsOf(name, spec)[0] }));
    return {
      words,
      flags: flags.flatMap(({ spec, flag }) =>
        spec.kind === "toggle" ? [flag, `--no-${flag.slice(2)}`] : [flag]
      ).concat(EVERYWHERE),
      choices: flags.flatMap(({ spec, flag }) => spec.choices ? [[flag, spec.choices]] : []),
    };
  });
}

/** Returns the words that may follow each group, with the first words under "". */
function nextWords(): Map<string, string[]> {
  const paths = [...commandNames().keys()].map((name) => name.split(" "));
  const groups = Map.groupBy(paths.filter((path) => path.length > 1), ([first]) => first);
  return new Map([
    ["", [...new Set(paths.map(([first]) => first))]],
    ...[...groups].map(([group, members]) => [group, members.map((path) => path[1])] as const),
  ] as [string, string[]][]);
}

function bashScript(): string {
  const commands = offers().map(({ words, flags, choices }) =>
    [
      `    "${words}") case "$previous" in`,
      ...choices.map(([flag, values]) => `      ${flag}) offer="${values.join(" ")}" ;;`),
      `      *) [[ $current == -* ]] && offer="${flags.join(" ")}" ;;`,
      "    esac ;;",
    ].join("\n")
  );
  const next = nextWords();
  const groups = [...next].map(([group, words]) => `    "${group}") offer="${words.join(" ")}" ;;`);
  const known = [...commandNames().keys(), ...next.keys()].filter(Boolean).map((w) => `"${w}"`);
  return `_sluice() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]}
  local found= offer= word
  for word in "\${COMP_WORDS[@]:1:$((COMP_CWORD-1))}"; do
    word="\${found:+$found }$word"
    case "$word" in ${known.join("|")}) found=$word ;; esac
  done
  case "$found" in
${[...groups, ...commands].join("\n")}
  esac
  COMPREPLY=($(compgen -W "$offer" -- "$current"))
}
complete -o default -F _sluice sluice
`;
}

function fishScript(): string {
  const seen = (words: string): string =>
    words.split(" ").map((word) => `__fish_seen_subcommand_from ${word}`).join("; and ");
  const commands = [...nextWords()].map(([group, words]) => {
    const list = words.join(" ");
    const when = group
      ? `${seen(group)}; and not __fish_seen_subcommand_from ${list}`
      : "__fish_use_subcommand";
    return `complete -c sluice -f -n '${when}' -a '${list}'`;
  });
  const options = offers().flatMap(({ words, flags, choices }) => {
    const start = `complete -c sluice -n '${seen(words)}'`;
    return [
      `${start} ${flags.map((flag) => `-l ${flag.slice(2)}`).join(" ")}`,
      ...choices.map(([flag, all]) => `${start} -l ${flag.slice(2)} -x -a '${all.join(" ")}'`),
    ];
  });
  return `${[...commands, ...options].join("\n")}\n`;
}
