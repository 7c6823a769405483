import {
  extractBlocks,
  findCalls,
  literalValue,
  macroIn,
  type NodeOf,
  parseTemplate,
  placeOf,
  type Signature,
  signatureOf,
  type Source,
} from "../../jinja/mod.ts";
import { toData } from "../../python/mod.ts";
import type { Tasks } from "../cache/tasks.ts";
import type { ProjectFile } from "../files/project_file.ts";

/** One macro of a file, with all that linking needs of its syntax tree. */
export interface MacroOutline {
  name: string;
  /** Offsets into the file's stripped text. */
  start: number;
  end: number;
  line: number;
  column: number;
  parameters: string[];
  /** Only for a macro that has type annotations. */
  signature?: Signature;
  /** Only for a materialization. */
  languages?: string[];
  /** What it calls: `name`, `package.name`, or `namespace>name` for `adapter.dispatch`. */
  calls: string[];
}

const TEST_TAGS = ["test", "data_test"];
const MACRO_TAGS = ["macro", "materialization", ...TEST_TAGS];

/** Finds the macros of a file, and fails for one that does not parse. */
export function outlineMacros(file: ProjectFile, tasks: Tasks): MacroOutline[] {
  const blocks = file.kind === "macro"
    ? extractBlocks(file.source, MACRO_TAGS, strayReporter(file.source, tasks))
    : extractBlocks(file.source, TEST_TAGS);
  return blocks.map((block) => {
    const ast = parseTemplate(block);
    const macro = macroIn(ast);
    const annotated = macro.returns || macro.parameters.some(({ annotation }) => annotation);
    const isMaterialization = macro.tag === "materialization";
    const calls = findCalls(ast).flatMap(({ name, package: owner, dispatch }) => {
      if (dispatch) return [dispatch.macro, `${dispatch.namespace ?? ""}>${dispatch.macro}`];
      return owner === "adapter" ? [] : [owner ? `${owner}.${name}` : name];
    });
    return {
      name: macro.macroName,
      start: block.start,
      end: block.end,
      line: block.line,
      column: block.column,
      parameters: macro.parameters.map(({ name }) => name),
      signature: annotated ? signatureOf(macro) : undefined,
      languages: isMaterialization ? languagesOf(macro) : undefined,
      calls: [...new Set(calls)],
    };
  });
}

/** Returns what warns of a tag that stands outside every block, where it has no effect. */
export function strayReporter(
  source: Source,
  tasks: Tasks,
): (tag: string, span: { start: number; end: number }) => void {
  return (tag, span) => {
    const message = `The tag "${tag}" stands outside every block, and has no effect`;
    tasks.warn("UnexpectedJinjaBlockDeprecation", message, placeOf(source, span));
  };
}

function languagesOf({ parameters }: NodeOf<"macro">): string[] {
  const given = parameters.find(({ name }) => name === "supported_languages")?.default;
  const languages = toData((given && literalValue(given)) ?? null);
  return Array.isArray(languages) ? languages.map(String) : ["sql"];
}
