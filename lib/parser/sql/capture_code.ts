import { type Problem, validateConfig } from "../../config/mod.ts";
import { type Place, SluiceError } from "../../errors/mod.ts";
import { type Ast, findCalls, parseTemplate, placeOf, type Source } from "../../jinja/mod.ts";
import type { CodeNode } from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { Capture } from "../capture.ts";
import { mergeCalls } from "../config/merge_config.ts";
import { type ProjectFile, versionOf } from "../files/project_file.ts";
import { checkTypes } from "../macros/check_types.ts";
import { report } from "../properties/property_file.ts";
import { capturePython } from "../python/capture_python.ts";
import type { ParseSession } from "../session.ts";
import { captureLiteralCalls, capturePlainCalls, suitsDbtStaticParser } from "./static_capture.ts";
import { writtenConfig } from "./written_config.ts";

/** A capture of a node's own code. */
export interface CodeCapture extends Capture {
  /** What `unrendered_config` shows for its `config()` calls, where that is not their values. */
  writtenConfig?: DataRecord;
  /** Whether dbt would read the model without rendering it, and each call holds one key. */
  isStatic?: boolean;
}

/** Finds out what a node's code asks for, rendering it only if it must. */
export function captureCode(
  session: ParseSession,
  file: ProjectFile,
  node: CodeNode,
  code: Source,
): CodeCapture {
  const isPython = node.language === "python" && node.resource_type === "model";
  const isPlain = !isPython && session.renderer.hasPlainReferences;
  const plain = isPlain ? capturePlainCalls(code.text) : undefined;
  if (plain) return node.resource_type === "model" ? asDbtReadsIt(plain) : plain;
  if (!isPython) checkTypes(session, file.package_name, () => code);

  const key = `code ${file.location} ${node.unique_id} ${code.line}`;
  return session.saved(key, `${versionOf(file)} ${session.renderer.viewOf(node)}`, () => {
    for (const name of ["ref", "source", "config"]) session.tasks.read(`macro:${name}`);
    if (isPython) {
      const { renderer } = session;
      if (renderer.hasPlainReferences) return capturePython(code);
      return capturePython(code, (calls) => renderer.captureCalls(node, calls));
    }
    const mayBeLiteral = isPlain && (!code.text.includes("{%") || code.text.includes("enddocs"));
    const parsed = mayBeLiteral ? parseTemplate(code) : undefined;
    const literal = parsed && captureLiteralCalls(parsed);
    const capture: CodeCapture = literal ?? session.renderer.capture(node, code);
    if (capture.configCalls.length === 0) return capture;
    const astOf = (): Ast => parsed ?? parseTemplate(code);
    checkConfigCalls(session, file, node, astOf, capture.configCalls);
    if (literal && node.resource_type === "model" && suitsDbtStaticParser(astOf(), literal)) {
      return asDbtReadsIt(literal);
    }
    const showsSyntax = session.flags.state_modified_compare_more_unrendered_values;
    return showsSyntax
      ? { ...capture, writtenConfig: writtenConfig(astOf(), session.flags) }
      : capture;
  });
}

/** dbt's static parser lists each source once, and takes a call's keys one by one. */
function asDbtReadsIt(capture: Capture): CodeCapture {
  if (capture.sources.length < 2 && capture.configCalls.length === 0) return capture;
  const sources = new Map(capture.sources.map((path) => [path.join("."), path]));
  const settings = capture.configCalls.flatMap((call) => Object.entries(call));
  const configCalls = settings.map(([key, value]) => ({ [key]: value }));
  return { ...capture, sources: [...sources.values()], configCalls, isStatic: true };
}

function checkConfigCalls(
  session: ParseSession,
  file: ProjectFile,
  { resource_type: type, fqn }: CodeNode,
  astOf: () => Ast,
  calls: DataRecord[],
): void {
  if (type === "operation" || type === "sql_operation") return;
  const place = ([key]: readonly (string | number)[]): Place => {
    const ast = astOf();
    const written = findCalls(ast).filter(({ name }) => name === "config").map(({ node }) => node);
    const name = `${key}`.replace("-", "_");
    const span = written.flatMap((call) => call.keywords).find((each) => each.name === name);
    return (span ?? written[0]) ? placeOf(ast.source, span ?? written[0]) : { path: file.location };
  };
  const adapter = session.settings.dialect.type;
  const problems: Problem[] = calls.flatMap((call) =>
    validateConfig(type, call, { adapter, place })
  );
  // A wrong value is an error only if it is still there once the calls and the project are merged.
  const isFatal = problems.some(({ warning }) => !warning) &&
    fails(() => session.configs.resolve(type, fqn, { calls: mergeCalls(calls) }));
  const softened = (problem: Problem): Problem => ({
    ...problem,
    warning: problem.warning ?? "SuspectValue",
  });
  report(session, file, isFatal ? problems : problems.map(softened));
}

function fails(work: () => unknown): boolean {
  try {
    work();
    return false;
  } catch (thrown) {
    if (thrown instanceof SluiceError) return true;
    throw thrown;
  }
}
