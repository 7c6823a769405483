import type { Area, Point } from "./layout.ts";

const SCALES = { least: 0.04, most: 2.5, mostFitted: 1.1 };
const PADDING = 24;
/** A press that moves further than this many pixels is a drag, not a click. */
const DRAG_DISTANCE = 5;

/** Pans and zooms a drawing. It sets the transform itself, so that moving renders nothing. */
export class Viewport {
  #offset: Point = { x: 0, y: 0 };
  #scale = 1;
  readonly #pointers = new Map<number, Point>();
  #travelled = 0;

  constructor(private readonly frame: SVGSVGElement, private readonly content: SVGGElement) {
    frame.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      if (this.#pointers.size === 0) this.#travelled = 0;
      this.#pointers.set(event.pointerId, this.#placeOf(event));
    });
    frame.addEventListener("pointermove", (event) => this.#onMove(event));
    for (const type of ["pointerup", "pointercancel", "pointerleave"] as const) {
      frame.addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
    }
    frame.addEventListener("dragstart", (event) => event.preventDefault());
    frame.addEventListener("click", (event) => {
      if (event.detail === 0 || this.#travelled <= DRAG_DISTANCE) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    }, { capture: true });
  }

  /** Shows the whole of an area. If that takes a scale below `least`, it shows the part at `centre`. */
  fit(area: Area, least = SCALES.least, centre = area): void {
    const { width, height } = this.frame.getBoundingClientRect();
    const scale = Math.min(
      (width - 2 * PADDING) / area.width,
      (height - 2 * PADDING) / area.height,
    );
    this.#scale = Math.max(least, Math.min(scale, SCALES.mostFitted));
    // The view moves towards `centre` only as far as there is more of the area to see.
    const offset = (axis: "x" | "y", side: "width" | "height", room: number): number => {
      const slack = Math.max(0, area[side] - (room - 2 * PADDING) / this.#scale) / 2;
      const middle = area[axis] + area[side] / 2;
      const wanted = centre[axis] + centre[side] / 2;
      return room / 2 - Math.max(middle - slack, Math.min(wanted, middle + slack)) * this.#scale;
    };
    this.#moveTo({ x: offset("x", "width", width), y: offset("y", "height", height) });
  }

  /** Moves to an area, unless it is in sight. */
  reveal(area: Area): void {
    const { width, height } = this.frame.getBoundingClientRect();
    const overshoot = (start: number, length: number, room: number): number =>
      Math.max(0, PADDING - start) || Math.min(0, room - PADDING - start - length);
    this.pan(
      overshoot(area.x * this.#scale + this.#offset.x, area.width * this.#scale, width),
      overshoot(area.y * this.#scale + this.#offset.y, area.height * this.#scale, height),
    );
  }

  pan(x: number, y: number): void {
    this.#moveTo({ x: this.#offset.x + x, y: this.#offset.y + y });
  }

  /** Zooms while one point of the frame, by default its middle, stays where it is. */
  zoom(factor: number, fixed?: Point): void {
    const { width, height } = this.frame.getBoundingClientRect();
    const { x, y } = fixed ?? { x: width / 2, y: height / 2 };
    const scale = Math.max(SCALES.least, Math.min(this.#scale * factor, SCALES.most));
    const ratio = scale / this.#scale;
    this.#scale = scale;
    this.#moveTo({ x: x - (x - this.#offset.x) * ratio, y: y - (y - this.#offset.y) * ratio });
  }

  #moveTo({ x, y }: Point): void {
    this.#offset = { x, y };
    this.content.setAttribute("transform", `translate(${x} ${y}) scale(${this.#scale})`);
  }

  #onWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20);
    // A pinch on a touchpad arrives as a wheel with Ctrl, in much smaller steps.
    this.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), this.#placeOf(event));
  }

  #onMove(event: PointerEvent): void {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const now = this.#placeOf(event);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.#pointers.set(event.pointerId, now);
    this.#travelled += distance(before, now);
    // Capturing sooner would take the click away from the box under the pointer.
    if (this.#travelled > DRAG_DISTANCE) this.frame.setPointerCapture(event.pointerId);
    if (other) this.zoom(distance(other, now) / Math.max(1, distance(other, before)), other);
    else this.pan(now.x - before.x, now.y - before.y);
  }

  #placeOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.frame.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
