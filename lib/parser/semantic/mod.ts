export { buildOsi } from "./build_osi.ts";
export { buildSemantic } from "./build_semantic.ts";
export { type ItemCall, parseFilter, parseItem, splitName } from "./item_calls.ts";
export { linkSemantic } from "./link_semantic.ts";
