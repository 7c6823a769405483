/** Text is measured this large, because a browser rounds the widths of small letters. */
const MEASURED_SIZE = 200;

/** Returns what gives a text's width in pixels, in one of the page's two fonts. */
export function measurer(
  size: number,
  weight: number,
  family: "text" | "mono" = "text",
): (text: string) => number {
  const widths = new Map<string, number>();
  let context: CanvasRenderingContext2D | undefined;

  function widthOf(character: string): number {
    if (!context) {
      const style = getComputedStyle(document.body);
      const fonts = family === "mono" ? style.getPropertyValue("--mono") : style.fontFamily;
      context = document.createElement("canvas").getContext("2d")!;
      context.font = `${weight} ${MEASURED_SIZE}px ${fonts}`;
    }
    const width = context.measureText(character).width * size / MEASURED_SIZE;
    widths.set(character, width);
    return width;
  }

  return (text) => {
    let sum = 0;
    for (const character of text) sum += widths.get(character) ?? widthOf(character);
    return sum;
  };
}
