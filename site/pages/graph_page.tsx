import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { ancestors, descendants } from "../../lib/graph/mod.ts";
import { Canvas } from "../graph/canvas.tsx";
import type { Box } from "../graph/diagram.ts";
import { drawable, fitsWhole, graphView, isWorthGrouping } from "../graph/graph_view.ts";
import { NodePanel } from "../graph/node_panel.tsx";
import { SelectorBox } from "../graph/selector_box.tsx";
import { EmptyState } from "../parts/empty_state.tsx";
import { Icon } from "../parts/icon.tsx";
import { useProject } from "../project/project_context.ts";
import { linkTo, navigate, type Query } from "../project/route.ts";
import { select, selectorOf } from "../project/select.ts";

/** The lineage graph. All of its state is in the address, so any view can be linked to. */
export function GraphPage({ query }: { query: Query }): JSX.Element {
  const project = useProject();
  const { select: selector = "", folder, tests } = query;
  const focused = project.resource(query.focus ?? "");
  const focus = focused?.unique_id;
  const column = focus && query.column
    ? project.column({ node: focus, column: query.column })?.name
    : undefined;

  const selection = useMemo(() => select(project, selector), [selector]);
  const resources = useMemo(
    () => drawable(project, selection, { tests: Boolean(tests), folder }),
    [selection, tests, folder],
  );
  const canGroup = useMemo(() => isWorthGrouping(project, resources), [resources]);
  const byFolder = canGroup && !focus && !query.ungrouped;
  // Choosing a node leaves the boxes where they are, unless that decides which are drawn.
  const anchor = column || !fitsWhole(resources) ? focus : undefined;
  const { diagram, path, caption } = useMemo(
    () =>
      graphView(project, resources, {
        grouped: byFolder,
        focus: anchor,
        column: column ? { node: focus!, column } : undefined,
      }),
    [resources, byFolder, anchor, column],
  );
  const lit = useMemo(() => {
    if (path) return new Set(path.columns.keys());
    if (!focus) return undefined;
    const { graph } = project;
    return new Set([focus, ...ancestors(graph, [focus]), ...descendants(graph, [focus])]);
  }, [path, focus]);

  const link = (changes: Query): string => linkTo("graph", "", { ...query, ...changes });
  const linkOf = ({ id }: Box, column?: string): string =>
    link(byFolder ? { folder: id } : { focus: id, column });
  // Letting go of a node does not fold the graph around it away.
  const ungrouped = canGroup && !byFolder && fitsWhole(resources) ? "1" : query.ungrouped;
  const clear = (): void => navigate(link({ focus: "", column: "", ungrouped }), { replace: true });
  function narrowTo(id: string): void {
    const resource = project.resource(id);
    if (resource) {
      navigate(link({ select: `+${selectorOf(project, resource)}+`, folder: "", focus: id }));
    }
  }

  return (
    <div class="graph-page">
      <div class="toolbar">
        <SelectorBox
          selector={selector}
          onSelect={(select) => navigate(linkTo("graph", "", { select, tests }))}
        />
        {folder && (
          <a
            class="button"
            href={link({ folder: "", focus: "", column: "" })}
            aria-label={`Leave the folder ${folder}`}
          >
            <Icon name="folder" />
            {folder}
            <Icon name="close" />
          </a>
        )}
        <label class="toggle">
          <input
            type="checkbox"
            checked={Boolean(tests)}
            onChange={() => navigate(link({ tests: tests ? "" : "1" }))}
          />
          Tests
        </label>
        {canGroup && (
          <label class="toggle">
            <input
              type="checkbox"
              checked={byFolder}
              onChange={() =>
                navigate(link({ ungrouped: byFolder ? "1" : "", focus: "", column: "" }))}
            />
            By folder
          </label>
        )}
        <span class="caption" role="status">{caption}</span>
      </div>
      {selection.problem && (
        <p class="notice" role="alert">
          <Icon name="alert" />
          {selection.problem}
        </p>
      )}
      <div class="stage">
        {diagram.boxes.length === 0
          ? (
            <EmptyState icon="graph" title="Nothing is selected">
              Change the selector, or clear it to see the whole project.
            </EmptyState>
          )
          : (
            <Canvas
              {...{ diagram, lit, linkOf }}
              current={focus}
              currentColumn={column}
              onFocus={narrowTo}
              onClear={clear}
            />
          )}
        {focused && (
          <NodePanel
            key={focus}
            resource={focused}
            column={column}
            linkOf={(column) => link({ column })}
            onFocus={() => narrowTo(focused.unique_id)}
            onClose={clear}
          />
        )}
      </div>
    </div>
  );
}
