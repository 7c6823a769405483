import { SluiceError } from "../../errors/mod.ts";
import { type Ast, type Expression, literalValue, parseTemplate } from "../../jinja/mod.ts";
import { type Data, type DataRecord, entriesOf, toData, untag } from "../../python/mod.ts";
import { type Capture, emptyCapture } from "../capture.ts";

const PLAIN_CALL =
  /\{\{\s*(ref|source)\(\s*(['"])([\w. -]+)\2\s*(?:,\s*(['"])([\w. -]+)\4\s*)?\)\s*\}\}|\{[{%#]/g;

/** Reads code whose only Jinja is `ref` and `source` with plain names, without parsing it. */
export function capturePlainCalls(code: string): Capture | undefined {
  const capture = emptyCapture();
  for (const [, name, , first, , second] of code.matchAll(PLAIN_CALL)) {
    if (!name || !addCall(capture, name, second ? [first, second] : [first], {})) return undefined;
  }
  return capture;
}

/** Reads a template that only calls `ref`, `source` and `config` with literals. */
export function captureLiteralCalls({ body }: Ast): Capture | undefined {
  const capture = emptyCapture();
  for (const statement of body) {
    if (statement.kind === "text" || statement.kind === "docs") continue;
    if (statement.kind !== "output" || !addLiteralCall(capture, statement.value)) return undefined;
  }
  return capture;
}

/** Reads one `ref(…)` or `source(…)` that is written without braces, as in a YAML value. */
export function captureReference(expression: string): Capture | undefined {
  const text = `{{ ${expression} }}`;
  let capture: Capture | undefined;
  try {
    capture = capturePlainCalls(text) ?? captureLiteralCalls(parseTemplate({ path: "", text }));
  } catch (thrown) {
    if (!(thrown instanceof SluiceError)) throw thrown;
  }
  return capture && capture.refs.length + capture.sources.length === 1 ? capture : undefined;
}

/** Records a call, and returns false for arguments that the function would refuse. */
export function addCall(
  capture: Capture,
  name: string,
  args: Data[],
  keywords: DataRecord,
): boolean {
  const keys = Object.keys(keywords);
  if (name === "config") {
    return args.length === 0 && keys.length > 0 && addConfig(capture, keywords);
  }
  if (!args.every((arg) => typeof arg === "string")) return false;
  if (name === "source" && args.length === 2 && keys.length === 0) {
    capture.sources.push(args);
    return true;
  }
  if (name !== "ref" || args.length < 1 || args.length > 2) return false;
  const version = untag(keywords.version || keywords.v || null);
  if (version !== null && typeof version !== "string" && typeof version !== "number") return false;
  capture.refs.push({ name: args.at(-1)!, package: args.at(-2) ?? null, version });
  return true;
}

/**
 * dbt reads some files with a static parser, which merges a call's keys one by one. Single grantees
 * and tags then show as lists in `unrendered_config`, and `--state` compares that.
 */
export function suitsDbtStaticParser({ source, body }: Ast, capture: Capture): boolean {
  const plain = (data: Data): boolean =>
    typeof data === "string" || typeof data === "boolean" ||
    ((Array.isArray(data) ? data : entriesOf(data))?.every(plain) ?? false);
  const tags = body.filter(({ kind }) => kind === "output")
    .map(({ start, end }) => source.text.slice(start, end));
  return !/\{\{-|-\}\}/.test(source.text) &&
    !tags.some((tag) => /[=:[,]\s*(?:true|false)\b/.test(tag)) &&
    capture.configCalls.every((call) =>
      plain(call) && !("pre-hook" in call || "post-hook" in call)
    );
}

function addLiteralCall(capture: Capture, call: Expression): boolean {
  if (call.kind !== "call" || call.callee.kind !== "name" || call.star || call.doubleStar) {
    return false;
  }
  const values = [...call.args, ...call.keywords.map(({ value }) => value)].map(literalValue);
  if (!values.every((value) => value !== undefined)) return false;
  const args = values.map(toData);
  const named = args.splice(call.args.length);
  const keywords = Object.fromEntries(call.keywords.map(({ name }, at) => [name, named[at]]));
  return addCall(capture, call.callee.name, args, keywords);
}

function addConfig(capture: Capture, keywords: DataRecord): true {
  const { pre_hook, post_hook, ...call } = keywords;
  if (pre_hook !== undefined) call["pre-hook"] = pre_hook;
  if (post_hook !== undefined) call["post-hook"] = post_hook;
  capture.configCalls.push(call);
  return true;
}
