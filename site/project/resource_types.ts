import type { SiteResource } from "../../lib/site/site_data.ts";
import type { IconName } from "../parts/icon.tsx";

/** A type of resource that has pages. */
export type ResourceType = SiteResource["resource_type"];

interface Look {
  label: string;
  plural: string;
  icon: IconName;
  /** One of the colours in styles/theme.css. */
  hue: "blue" | "green" | "amber" | "violet" | "pink" | "orange" | "grey";
}

/** How each type is shown, in the order in which types are listed. */
export const TYPES: Readonly<Record<ResourceType, Look>> = {
  model: { label: "Model", plural: "Models", icon: "box", hue: "blue" },
  source: { label: "Source", plural: "Sources", icon: "database", hue: "green" },
  seed: { label: "Seed", plural: "Seeds", icon: "table", hue: "amber" },
  snapshot: { label: "Snapshot", plural: "Snapshots", icon: "clock", hue: "violet" },
  exposure: { label: "Exposure", plural: "Exposures", icon: "screen", hue: "orange" },
  metric: { label: "Metric", plural: "Metrics", icon: "chart", hue: "pink" },
  semantic_model: {
    label: "Semantic model",
    plural: "Semantic models",
    icon: "layers",
    hue: "pink",
  },
  saved_query: { label: "Saved query", plural: "Saved queries", icon: "bookmark", hue: "pink" },
  function: { label: "Function", plural: "Functions", icon: "braces", hue: "violet" },
  analysis: { label: "Analysis", plural: "Analyses", icon: "file", hue: "grey" },
  macro: { label: "Macro", plural: "Macros", icon: "braces", hue: "grey" },
  test: { label: "Test", plural: "Tests", icon: "shield", hue: "grey" },
  unit_test: { label: "Unit test", plural: "Unit tests", icon: "shield", hue: "grey" },
  operation: { label: "Hook", plural: "Hooks", icon: "bolt", hue: "grey" },
};

/** The types, most important first. */
export const TYPE_ORDER = Object.keys(TYPES) as ResourceType[];

/** Tells whether a resource is a data test or a unit test. */
export function isTest({ resource_type: type }: SiteResource): boolean {
  return type === "test" || type === "unit_test";
}

/** Returns a resource's `node_color`, or else the colour of its type, as CSS. */
export function colorOf({ color, resource_type: type }: SiteResource): string {
  return color && /^#?\w+$/.test(color) && CSS.supports("color", color)
    ? color
    : `var(--${TYPES[type].hue})`;
}

/** Says what a resource is, as in "incremental model". */
export function kindOf({ resource_type: type, config, hidden }: SiteResource): string {
  const label = TYPES[type].label.toLowerCase();
  if (hidden) return `hidden ${label}`;
  return type === "model" ? `${String(config.materialized).replaceAll("_", " ")} ${label}` : label;
}
