import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Icon } from "../parts/icon.tsx";
import type { Diagram } from "./diagram.ts";
import { Drawing, type Emphasis } from "./drawing.tsx";
import { type Area, type Layout, layOut } from "./layout.ts";
import { Viewport } from "./viewport.ts";

const PAN_STEP = 80;
const ZOOM_STEP = 1.3;
/** A graph opens at least this large: around its chosen box, or else where it starts. */
const READABLE_SCALE = 0.7;

interface Props extends Emphasis {
  diagram: Diagram;
  /** A box was double-clicked. */
  onFocus(id: string): void;
  onClear(): void;
}

/** A diagram that fills its frame, and can be panned and zoomed. */
export function Canvas({ diagram, onFocus, onClear, ...emphasis }: Props): JSX.Element {
  const frame = useRef<SVGSVGElement>(null);
  const content = useRef<SVGGElement>(null);
  const viewport = useRef<Viewport>(null);
  const layout = useMemo(() => layOut(diagram), [diagram]);
  const whole = { x: 0, y: 0, width: layout.width, height: layout.height };
  const chosen = layout.boxes.get(emphasis.current ?? "");

  useLayoutEffect(() => {
    viewport.current ??= new Viewport(frame.current!, content.current!);
    const path = diagram.boxes.filter(({ rows }) => rows.length > 0);
    const area = path.length > 0 ? around(path.map(({ id }) => layout.boxes.get(id)!)) : whole;
    viewport.current.fit(area, READABLE_SCALE, chosen ?? startOf(layout));
  }, [layout]);
  useLayoutEffect(() => chosen && viewport.current!.reveal(chosen), [chosen]);

  const fit = (): void => viewport.current!.fit(whole);
  const zoom = (factor: number) => (): void => viewport.current!.zoom(factor);
  const pan = (x: number, y: number) => (): void =>
    viewport.current!.pan(x * PAN_STEP, y * PAN_STEP);
  const keys: Record<string, () => void> = {
    "ArrowLeft": pan(1, 0),
    "ArrowRight": pan(-1, 0),
    "ArrowUp": pan(0, 1),
    "ArrowDown": pan(0, -1),
    "+": zoom(ZOOM_STEP),
    "=": zoom(ZOOM_STEP),
    "-": zoom(1 / ZOOM_STEP),
    "0": fit,
    "Escape": onClear,
  };
  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  }
  function withBox(event: Event, act: (id: string) => void): void {
    const id = (event.target as Element).closest<SVGElement>(".box")?.dataset.id;
    if (id !== undefined) act(id);
  }

  return (
    <div
      class="canvas"
      role="application"
      aria-label="Lineage graph. Arrow keys pan, plus and minus zoom, and 0 shows everything."
      tabIndex={0}
      onKeyDown={onKeyDown}
      onKeyUp={(event) =>
        event.key === "Tab" &&
        withBox(event, (id) => viewport.current!.reveal(layout.boxes.get(id)!))}
    >
      <svg
        class="drawing"
        ref={frame}
        onClick={(event) => event.target === frame.current && onClear()}
        onDblClick={(event) => withBox(event, onFocus)}
      >
        <g ref={content}>
          <Drawing diagram={diagram} layout={layout} {...emphasis} />
        </g>
      </svg>
      <div class="zoom">
        <button type="button" class="icon-button" aria-label="Zoom in" onClick={keys["+"]}>
          <Icon name="plus" />
        </button>
        <button type="button" class="icon-button" aria-label="Zoom out" onClick={keys["-"]}>
          <Icon name="dash" />
        </button>
        <button type="button" class="icon-button" aria-label="Show everything" onClick={fit}>
          <Icon name="fit" />
        </button>
      </div>
    </div>
  );
}

/** Returns the topmost box of the first column. */
function startOf({ boxes }: Layout): Area {
  return [...boxes.values()].sort((a, b) => a.x - b.x || a.y - b.y)[0];
}

function around(areas: Area[]): Area {
  const x = Math.min(...areas.map((it) => it.x));
  const y = Math.min(...areas.map((it) => it.y));
  const width = Math.max(...areas.map((it) => it.x + it.width)) - x;
  return { x, y, width, height: Math.max(...areas.map((it) => it.y + it.height)) - y };
}
