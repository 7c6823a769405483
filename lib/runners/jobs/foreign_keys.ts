import type { NodeScope } from "../../context/mod.ts";
import type { ColumnConstraint, ModelNode } from "../../manifest/mod.ts";
import type { Referent } from "../protocol.ts";
import { locate } from "./run_phase.ts";

/**
 * Points each deferred foreign key where a `ref` of its table points. Only a worker can tell,
 * because that depends on whether this target has the table.
 */
export function keysFollowingRefs(
  model: ModelNode,
  referents: readonly Referent[],
  scope: NodeScope,
): Pick<ModelNode, "constraints" | "columns"> {
  const follow = <Constraint extends ColumnConstraint>(constraint: Constraint): Constraint => {
    const referent = constraint.to &&
      referents.find(({ deferred }) =>
        deferred && scope.relationOf(deferred).render() === constraint.to
      );
    if (!referent) return constraint;
    return { ...constraint, to: scope.relationOf(locate(scope, referent)).render() };
  };
  const columns = Object.entries(model.columns).map((
    [name, column],
  ) => [name, { ...column, constraints: column.constraints.map(follow) }]);
  return { constraints: model.constraints.map(follow), columns: Object.fromEntries(columns) };
}
