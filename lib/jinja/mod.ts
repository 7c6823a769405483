export { argumentOf, findCalls, type NamedCall } from "./analysis/find_calls.ts";
export { findDocs, type InlineDocs } from "./analysis/find_docs.ts";
export { freeNames } from "./analysis/free_names.ts";
export { literalValue } from "./analysis/literal_value.ts";
export { splitMacros, type SplitTemplate } from "./analysis/split_macros.ts";
export { FILTERS } from "./builtins/filters.ts";
export { Markup } from "./builtins/markup.ts";
export { DEFAULT_LIMITS, type Limits } from "./limits.ts";
export { RETURN } from "./runtime/macro.ts";
export { OutputLog } from "./runtime/output_log.ts";
export { callSite, RenderState, type Scope, stateOf } from "./runtime/scope.ts";
export { hasJinja, placeOf, type Source, type Span, textOf } from "./source.ts";
export { originOf, type TextOrigin } from "./source_map.ts";
export type * from "./syntax/ast.ts";
export { type Block, extractBlocks } from "./syntax/extract_blocks.ts";
export { parseTemplate } from "./syntax/parse_template.ts";
export { childrenOf, walk } from "./syntax/walk.ts";
export {
  type CompiledMacro,
  compileMacro,
  compileTemplate,
  linkMacro,
  macroIn,
  precompileMacro,
  type Template,
} from "./template.ts";
export { checkCalls, type TypeMismatch } from "./types/check_calls.ts";
export type { ResolveSignature } from "./types/infer.ts";
export { type Signature, signatureOf, signatureReturning } from "./types/signature.ts";
export { formatType, type Type, typeOf } from "./types/type.ts";
