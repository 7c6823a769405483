export type * from "./configs.ts";
export * from "./manifest.ts";
export * from "./manifest_index.ts";
export * from "./node_facts.ts";
export type * from "./nodes.ts";
export * from "./resource_texts.ts";
export type * from "./resources.ts";
export * from "./results.ts";
export * from "./semantic.ts";
