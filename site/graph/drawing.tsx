import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { ColumnRef } from "../../lib/site/site_data.ts";
import { Icon } from "../parts/icon.tsx";
import { type Box, type Diagram, edgeKey } from "./diagram.ts";
import { type Labels, labelsOf } from "./labels.ts";
import { type Area, HEAD_HEIGHT, type Layout, type Point, ROW_HEIGHT } from "./layout.ts";

/** What stands out in a drawing, and where its parts lead. */
export interface Emphasis {
  /** The chosen box, and the chosen row in it. */
  current?: string;
  currentColumn?: string;
  /** If given, the other boxes fade. */
  lit?: ReadonlySet<string>;
  linkOf(box: Box, column?: string): string | undefined;
}

interface Props extends Emphasis {
  diagram: Diagram;
  layout: Layout;
}

interface BoxProps extends Emphasis {
  box: Box;
  area: Area;
  labels: Labels;
}

/** The boxes and arrows of a diagram, as the content of an `svg` element. */
export function Drawing({ diagram, layout, ...emphasis }: Props): JSX.Element {
  const { lit } = emphasis;
  const labels = useMemo(() => labelsOf(diagram.boxes, layout.boxWidth), [layout]);
  const rows = new Map(diagram.boxes.map(({ id, rows }) => [id, rows.map(({ column }) => column)]));
  const rowOffset = ({ node, column }: ColumnRef): number =>
    HEAD_HEIGHT + (rows.get(node)!.indexOf(column) + 0.5) * ROW_HEIGHT;
  const showsColumns = diagram.boxes.some((box) => box.rows.length > 0);
  const traced = new Set(diagram.columnEdges.map(({ from, to }) => edgeKey(from.node, to.node)));
  function edgeClass(from: string, to: string): string {
    if (showsColumns) return "edge faded";
    return !lit ? "edge" : lit.has(from) && lit.has(to) ? "edge lit" : "edge faded";
  }
  return (
    <>
      {diagram.edges.filter(({ from, to }) => !traced.has(edgeKey(from, to))).map((
        { from, to },
      ) => (
        <path
          key={edgeKey(from, to)}
          class={edgeClass(from, to)}
          d={arrow(layout, from, to)}
        />
      ))}
      {diagram.columnEdges.map(({ from, to }, at) => (
        <path
          key={at}
          class="edge lit"
          d={arrow(layout, from.node, to.node, rowOffset(from), rowOffset(to))}
        />
      ))}
      {diagram.boxes.map((box) => (
        <BoxView
          key={box.id}
          box={box}
          area={layout.boxes.get(box.id)!}
          labels={labels.get(box.id)!}
          {...emphasis}
        />
      ))}
    </>
  );
}

function BoxView(
  { box, area, labels, current, currentColumn, lit, linkOf }: BoxProps,
): JSX.Element {
  const { width, height } = area;
  const isCurrent = box.id === current;
  const classes = [
    "box",
    isCurrent && "current",
    box.hidden && "hidden",
    lit?.has(box.id) === false && "faded",
  ];
  return (
    <g
      class={classes.filter(Boolean).join(" ")}
      data-id={box.id}
      transform={`translate(${area.x} ${area.y})`}
    >
      <rect class="frame" width={width} height={height} rx="9" />
      <a href={linkOf(box)} aria-label={`${box.title}, ${box.subtitle}`}>
        <title>{box.title}</title>
        <rect class="target" width={width} height={HEAD_HEIGHT} rx="9" />
        <rect
          x="10"
          y="10"
          width="28"
          height="28"
          rx="7"
          opacity="0.15"
          style={{ fill: box.color }}
        />
        <Icon name={box.icon} color={box.color} x={16} y={16} />
        <text class="title" x="47" y="22">{labels.title}</text>
        <text class="subtitle" x="47" y="37">{labels.subtitle}</text>
        {(box.tone === "bad" || box.tone === "warn") && (
          <circle class={box.tone} cx={width - 3} cy="3" r="6" />
        )}
      </a>
      {box.rows.map(({ column, kind }, at) => (
        <g
          key={column}
          class={isCurrent && column === currentColumn ? "row current" : "row"}
          transform={`translate(0 ${HEAD_HEIGHT + at * ROW_HEIGHT})`}
        >
          <a href={linkOf(box, column)}>
            <title>{column}</title>
            <rect x="5" y="1" width={width - 10} height={ROW_HEIGHT - 2} rx="5" />
            <text class="name" x="13" y="17">{labels.rows[at]}</text>
            <text class={`kind ${kind}`} x={width - 13} y="17">{kind}</text>
          </a>
        </g>
      ))}
    </g>
  );
}

/** Curves in the gaps between columns, and runs level through the columns themselves. */
function arrow(
  { boxes, routes, boxWidth }: Layout,
  from: string,
  to: string,
  fromOffset = HEAD_HEIGHT / 2,
  toOffset = HEAD_HEIGHT / 2,
): string {
  const [source, target] = [boxes.get(from)!, boxes.get(to)!];
  let at: Point = { x: source.x + boxWidth, y: source.y + fromOffset };
  let path = `M${at.x} ${at.y}`;
  function curveTo({ x, y }: Point, level: number): void {
    const pull = Math.max(24, (x - at.x) / 2);
    path += `C${at.x + pull} ${at.y} ${x - pull} ${y} ${x} ${y}h${level}`;
    at = { x: x + level, y };
  }
  const route = target.x > source.x ? routes.get(edgeKey(from, to)) ?? [] : [];
  for (const { x, y } of route) curveTo({ x: x - boxWidth / 2, y }, boxWidth);
  curveTo({ x: target.x - 7, y: target.y + toOffset }, 6);
  return `${path}m-4.5 -3.5l4.5 3.5l-4.5 3.5`;
}
