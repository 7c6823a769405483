import type { LiteralCall } from "../../context/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { placeOf, type Source } from "../../jinja/mod.ts";
import { isRecord } from "../../python/mod.ts";
import { type Capture, emptyCapture } from "../capture.ts";
import { addCall } from "../sql/static_capture.ts";
import { type DbtCall, findDbtCalls, type Refuse } from "./python_calls.ts";
import { type Token, tokenize } from "./python_tokens.ts";

/**
 * Reads the refs, sources and config of a Python model from its text. `throughMacros` makes the
 * calls where a project has its own macros for them.
 */
export function capturePython(
  source: Source,
  throughMacros?: (calls: LiteralCall[]) => Capture,
): Capture {
  const refuse: Refuse = (start, message) => {
    const place = placeOf(source, { start, end: start + 1 });
    throw new SluiceError("Parsing", message, { place });
  };
  const jinja = source.text.search(/\{[{%#]/);
  if (jinja !== -1) refuse(jinja, "A Python model cannot hold Jinja");
  const tokens = tokenize(source.text);
  if (tokens.every((token) => token.kind === "newline")) return emptyCapture();
  checkModelFunction(source.text, tokens, refuse);

  const calls = findDbtCalls(tokens, refuse);
  const isRead = ({ name }: DbtCall): boolean => name.startsWith("config.");
  const capture = throughMacros?.(calls.filter((call) => !isRead(call))) ?? emptyCapture();
  for (const { name, args, keywords, offset } of throughMacros ? calls.filter(isRead) : calls) {
    const whole = name === "config" && args.length === 1 && isRecord(args[0]) ? args[0] : undefined;
    const valid = name.startsWith("config.")
      ? args.length === 1 || args.length === 2
      : addCall(capture, name, whole ? [] : args, whole ?? keywords);
    if (!valid) refuse(offset, `dbt.${name}() cannot take these arguments`);
  }
  addKeysRead(capture, calls);
  return capture;
}

/** The keys that the model reads are config too, so that they can be handed to it when it runs. */
function addKeysRead(capture: Capture, calls: DbtCall[]): void {
  const config = calls.filter(({ name }) => name === "config.get");
  const meta = calls.filter(({ name }) => name === "config.meta_get");
  if (config.length + meta.length === 0) return;
  capture.configCalls.push({
    config_keys_used: config.map(({ args }) => args[0]),
    config_keys_defaults: config.map(({ args }) => args[1] ?? null),
    meta_keys_used: meta.map(({ args }) => args[0]),
    meta_keys_defaults: meta.map(({ args }) => args[1] ?? null),
  });
}

function checkModelFunction(code: string, tokens: Token[], refuse: Refuse): void {
  const last = tokens.at(-1)!;
  if (last.depth > 0 || /^[([{]$/.test(last.text)) refuse(last.offset, "A bracket is never closed");
  const lines = logicalLines(tokens);
  const indentOf = ([{ offset }]: Token[]) => offset - code.lastIndexOf("\n", offset) - 1;
  const headers = lines.filter((line) =>
    line[0].text === "def" && line[1]?.text === "model" && indentOf(line) === 0
  );
  if (headers.length !== 1) {
    const message = `A Python model needs exactly one function "model", and has ${headers.length}`;
    refuse(headers[1]?.[0].offset ?? 0, message);
  }
  const [header] = headers;
  const parameters = header.filter((token, at) =>
    token.depth === 1 && token.kind === "name" && "(,".includes(header[at - 1].text)
  );
  if (parameters.length !== 2 || parameters[0].text !== "dbt") {
    refuse(header[0].offset, 'The function "model" must take two parameters: dbt and a session');
  }

  const rest = lines.slice(lines.indexOf(header) + 1);
  const end = rest.findIndex((line) => indentOf(line) === 0);
  const body = end === -1 ? rest : rest.slice(0, end);
  const final = body.findLast((line) => indentOf(line) === indentOf(body[0])) ??
    header.slice(header.findIndex(({ text, depth }) => text === ":" && depth === 0) + 1);
  if (final[0]?.text !== "return" || returnsTuple(final)) {
    const message = 'The function "model" must end by returning one data frame';
    refuse((final[0] ?? header[0]).offset, message);
  }
}

function returnsTuple([, ...value]: Token[]): boolean {
  const outer = value.filter((token) => token.depth === 0);
  const depth = outer.length === 2 && outer[0].text === "(" ? 1 : 0;
  return value.some((token) => token.text === "," && token.depth === depth);
}

function logicalLines(tokens: Token[]): Token[][] {
  const lines: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === "newline") lines.push([]);
    else lines.at(-1)!.push(token);
  }
  return lines.filter((line) => line.length > 0);
}
