import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useProject } from "../project/project_context.ts";
import { linkToResource } from "../project/route.ts";
import type { Box, Diagram } from "./diagram.ts";
import { Drawing } from "./drawing.tsx";
import { layOut } from "./layout.ts";

/** Any smaller and the names cannot be read, so the figure scrolls instead. */
const SMALLEST_SCALE = 0.75;

interface Props {
  diagram: Diagram;
  label: string;
  current: string;
  currentColumn?: string;
}

/** A small diagram inside a page. Its boxes lead to their own pages. */
export function Figure({ diagram, label, current, currentColumn }: Props): JSX.Element {
  const project = useProject();
  const frame = useRef<HTMLDivElement>(null);
  const layout = useMemo(() => layOut(diagram), [diagram]);
  const { width, height } = layout;
  useLayoutEffect(() => {
    const element = frame.current!;
    const { x, y, width: boxWidth } = layout.boxes.get(current)!;
    element.scrollLeft = element.scrollWidth * (x + boxWidth / 2) / width - element.clientWidth / 2;
    element.scrollTop = element.scrollHeight * y / height - element.clientHeight / 2;
  }, [layout]);
  const linkOf = (box: Box, column?: string): string | undefined =>
    box.hidden ? undefined : linkToResource(project.resource(box.id)!, column);
  return (
    <div class="figure" ref={frame}>
      <svg
        class="drawing"
        role="group"
        aria-label={label}
        viewBox={`0 0 ${width} ${height}`}
        style={{ maxWidth: `${width}px`, minWidth: `${width * SMALLEST_SCALE}px` }}
      >
        <Drawing {...{ diagram, layout, current, currentColumn, linkOf }} />
      </svg>
    </div>
  );
}
