import type { Dimension, Entity, SemanticModel } from "../manifest/mod.ts";

/** A join to `model` on an entity that both sides have. */
export interface Hop {
  entity: string;
  model: SemanticModel;
}

/** One way from a semantic model to a dimension or entity. */
export interface Route {
  /** What a query calls it, as in `order__customer__region`. */
  name: string;
  hops: Hop[];
  element: Dimension | Entity;
  /** The first hop that can match many rows. Taking it would count a measure more than once. */
  fanOut?: Hop;
}

const MAX_HOPS = 2;

/** Returns the ways from `start` to what it can be grouped by, also those that fan out. */
export function routesFrom(start: SemanticModel, models: readonly SemanticModel[]): Route[] {
  const keys = start.entities.filter(({ type }) => type !== "foreign").map(({ name }) => name);
  if (start.primary_entity) keys.push(start.primary_entity);
  const routes: Route[] = [
    ...start.entities.map((element) => ({ name: element.name, hops: [], element })),
    ...keys.flatMap((key) => routesInto(start, [key], { hops: [] })),
  ];

  const paths: Pick<Route, "hops" | "fanOut">[] = [{ hops: [] }];
  for (const { hops, fanOut } of paths) {
    if (hops.length === MAX_HOPS) continue;
    const visited = [start, ...hops.map(({ model }) => model)];
    const from = visited.at(-1)!;
    for (const { name: entity } of from.entities) {
      if (hops.some((hop) => hop.entity === entity)) continue;
      for (const model of models) {
        const match = model.entities.find(({ name }) => name === entity);
        if (!match || visited.includes(model)) continue;
        const hop = { entity, model };
        const matchesOne = match.type === "natural" ? !hasHistory(from) : match.type !== "foreign";
        const path = { hops: [...hops, hop], fanOut: fanOut ?? (matchesOne ? undefined : hop) };
        if (!path.fanOut) paths.push(path);
        routes.push(...routesInto(model, path.hops.map((it) => it.entity), path));
      }
    }
  }
  return routes;
}

/** Tells whether a model keeps one row for each period in which a key's values were valid. */
export function hasHistory(model: SemanticModel): boolean {
  return model.dimensions.some((dimension) => dimension.type_params?.validity_params);
}

export function isTime(element: Dimension | Entity): element is Dimension {
  return element.type === "time";
}

export function isEntity(element: Dimension | Entity): element is Entity {
  return "role" in element;
}

function routesInto(
  model: SemanticModel,
  links: string[],
  path: Pick<Route, "hops" | "fanOut">,
): Route[] {
  return [...model.dimensions, ...model.entities]
    .filter(({ name }) => !links.includes(name))
    .map((element) => ({ ...path, name: [...links, element.name].join("__"), element }));
}
