export { execute } from "./execute.ts";
export type { Host, Outcome } from "./host.ts";
export { callbackSink, originOf } from "./output/sinks.ts";
export type { Output } from "./output/stream.ts";
export { processHost } from "./process_host.ts";
export { settleFlags } from "./settle_flags.ts";
export { watchEnv } from "./watched_env.ts";
export { withDotenv } from "./dotenv.ts";
