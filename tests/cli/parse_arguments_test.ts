import assert from "node:assert/strict";
import { type CommandLine, parseArguments } from "../../lib/cli/parse_arguments.ts";
import { formatError, reportOf } from "../../lib/errors/mod.ts";
import { COMMANDS } from "../../lib/flags/mod.ts";
import { splitWords } from "../../lib/permissions/mod.ts";

function parsed(text: string): CommandLine {
  return parseArguments(splitWords(text)) as CommandLine;
}

function refusal(text: string): string {
  try {
    return `accepted: ${JSON.stringify(parsed(text))}`;
  } catch (error) {
    return formatError(reportOf(error));
  }
}

Deno.test("flags mean the same before, between and after the command's words", () => {
  const expected = { target: "run", use_colors: false, select: ["a", "b"], threads: "2" };
  for (
    const text of [
      "source freshness -t run --no-use-colors -s a b --threads 2",
      "-t run --no-use-colors -s a b --threads=2 source freshness",
      "--target run -s a source --no-use-colors snapshot-freshness --select b --threads 2",
    ]
  ) {
    assert.deepEqual([parsed(text).which, parsed(text).given], ["freshness", expected]);
  }
});

Deno.test("short flags combine, the last toggle wins, and a value may be negative", () => {
  assert.deepEqual(parsed("show -dq --no-quiet --limit -1").given, {
    debug: true,
    quiet: false,
    limit: "-1",
  });
});

Deno.test("--models is --select except in list, and is noted as deprecated", () => {
  assert.deepEqual(parsed("run -m a --model b").given, { select: ["a", "b"] });
  assert.deepEqual(parsed("ls --models a").given, { models: ["a"] });
  assert.deepEqual([parsed("run -m a").usesModels, parsed("run -s a").usesModels], [true, false]);
});

Deno.test("a grant takes a value only after an equals sign", () => {
  const line = parsed("-A run-operation --allow-net my_macro --sandbox --allow-env=A,B --args {}");
  assert.deepEqual(line.grants, ["-A", "--allow-net", "--allow-env=A,B"]);
  assert.deepEqual([line.given, line.sandbox], [{ macro: "my_macro", args: "{}" }, true]);
});

Deno.test("a flag's value is never taken for a grant", () => {
  const line = parsed("show --inline --allow-all");
  assert.deepEqual([line.grants, line.given.inline], [[], "--allow-all"]);
});

Deno.test("a mistake is named, with a suggestion", () => {
  assert.match(refusal("biuld"), /no command "biuld"\n.*Did you mean "build"/);
  assert.match(refusal("freshness"), /Did you mean "source freshness"/);
  assert.match(refusal("docs genrate"), /Did you mean "docs generate"/);
  assert.match(refusal("run --selct a"), /Unknown option '--selct'\n.*Did you mean --select/);
  assert.match(refusal("test --full-refresh"), /Unknown option/);
  assert.match(refusal("run orders"), /Too many arguments/);
  assert.match(refusal("run --target"), /argument missing/);
});

Deno.test("help lists commands, a group's commands, or one command's options", () => {
  assert.match(String(parsed("")), /Commands:\n {2}build /);
  assert.doesNotMatch(String(parsed("docs")), /^ {2}build/m);
  assert.match(String(parsed("help show")), /--limit <n> +Most rows.*default: 5/);
  assert.match(String(parsed("run -s a --version")), /compatible with dbt Core 1\.11/);
});

Deno.test("every example in the help is accepted", () => {
  for (const [which, { examples }] of Object.entries(COMMANDS)) {
    for (const example of examples) assert.equal(parsed(example.split(/ [<>]/)[0]).which, which);
  }
});
