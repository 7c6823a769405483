export { DEFAULT_LIMITS, type Limits } from "./limits.ts";
export { hasJinja, placeOf, type Source, type Span, textOf } from "./source.ts";
export type * from "./syntax/ast.ts";
export { type Block, extractBlocks } from "./syntax/extract_blocks.ts";
export { parseTemplate } from "./syntax/parse_template.ts";
export { childrenOf, walk } from "./syntax/walk.ts";
