export { execute } from "./execute.ts";
export type { Host, Outcome } from "./host.ts";
export type { Output } from "./output/stream.ts";
export { processHost } from "./process_host.ts";
