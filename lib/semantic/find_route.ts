import { didYouMean } from "../errors/mod.ts";
import { METRIC_TIME } from "./item.ts";
import { refusal } from "./refusal.ts";
import type { Route } from "./routes.ts";
import type { Fact, SemanticLayer } from "./semantic_layer.ts";

/**
 * Returns the one way from a measure's rows to `name`. Leading entities may be left out of the
 * name, and the way with the fewest is taken. `among` are all the measures of the query.
 */
export function findRoute(layer: SemanticLayer, fact: Fact, name: string, among = [fact]): Route {
  if (name === METRIC_TIME) return { name, hops: [], element: fact.time };
  const matches = layer.routes(fact.model).filter((route) => answersTo(route, name));
  const safe = best(matches.filter((route) => !route.fanOut));
  if (safe.length === 1) return safe[0];

  const measure = `the measure "${fact.measure.name}"`;
  if (safe.length > 1) {
    const ways = safe.map((it) =>
      `${it.name} (through ${it.hops.map((h) => h.model.name).join(", ")})`
    );
    throw refusal(
      `"${name}" is ambiguous for ${measure}: it could be ${ways.join(" or ")}`,
      "Write the whole name. If the names are equal, rename an entity or a dimension.",
    );
  }
  const choices = choicesFor(layer, among);
  const valid = `Valid choices: ${choices.join(", ")}.`;
  const fanOut = best(matches)[0]?.fanOut ?? fanOutTo(layer, fact, name);
  if (fanOut) {
    throw refusal(
      `Cannot use "${name}" with ${measure}: the join would fan out, because ` +
        `${fanOut.model.name} can have many rows for one ${fanOut.entity}`,
      valid,
    );
  }
  const longer = choices.find((choice) => choice.endsWith(`__${name}`));
  const close = longer ? `Did you mean "${longer}"?` : didYouMean(name, choices);
  throw refusal(`Cannot reach "${name}" from ${measure}`, close ? `${close}\n${valid}` : valid);
}

/** Returns the whole name for `name`, where one leads there from every measure. */
export function sharedName(layer: SemanticLayer, facts: readonly Fact[], name: string): string {
  const [first, ...others] = facts.map(({ model }) =>
    layer.routes(model).filter((route) => !route.fanOut && answersTo(route, name))
  );
  const shared = best(
    first.filter((route) => others.every((routes) => routes.some((it) => it.name === route.name))),
  );
  return shared.length === 1 ? shared[0].name : name;
}

/** Returns the names by which all of `facts` can be grouped. */
export function choicesFor(layer: SemanticLayer, facts: readonly Fact[]): string[] {
  const tables = [...new Set(facts.map(({ model }) => model))].map((model) => {
    const table = new Map<string, Route[]>();
    for (const route of layer.routes(model).filter((it) => !it.fanOut)) {
      for (const name of namesOf(route)) table.set(name, [...table.get(name) ?? [], route]);
    }
    return table;
  });
  const whole = facts.flatMap(({ model }) => layer.routes(model).map((route) => route.name));
  const usable = [...new Set(whole)].filter((name) =>
    tables.every((table) => best(table.get(name) ?? []).length === 1)
  );
  return [METRIC_TIME, ...usable.sort()];
}

/** A dimension always keeps its last entity, since its name alone means nothing. */
function namesOf({ name }: Route): string[] {
  const parts = name.split("__");
  return parts.length > 2 ? [name, parts.slice(1).join("__")] : [name];
}

function answersTo(route: Route, name: string): boolean {
  return namesOf(route).includes(name);
}

/** Keeps the routes with the shortest name and, among those, the fewest joins. */
function best(routes: readonly Route[]): Route[] {
  const cost = ({ name, hops }: Route) => name.split("__").length * 10 + hops.length;
  const least = Math.min(...routes.map(cost));
  return routes.filter((route) => cost(route) === least);
}

/** Finds the join that a name like `order__status` would need from the rows of customers. */
function fanOutTo(layer: SemanticLayer, { model }: Fact, name: string): Route["fanOut"] {
  const owner = layer.models.find((other) =>
    layer.routes(other).some((route) => route.hops.length === 0 && route.name === name)
  );
  return layer.routes(model).find((route) => owner && route.fanOut?.model === owner)?.fanOut;
}
