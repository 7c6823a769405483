export { CACHE_FILE } from "./cache/cache_file.ts";
export type { ParseInputs } from "./inputs.ts";
export { ProjectParser } from "./project_parser.ts";
export { restateConfigs } from "./restate_configs.ts";
export type { InlineQuery } from "./sql/parse_inline.ts";
export { NODE_DEFAULTS } from "./config/config_kinds.ts";
export type { Upstream, UpstreamNode } from "./upstream.ts";
export { LINK_FILE } from "./cache/link_file.ts";
export { parseOnce } from "./parse_once.ts";
