export { inspectSeed, type SeedOptions } from "./inspect.ts";
export { readSeed } from "./read.ts";
export { fileSource, type SeedSource } from "./source.ts";
