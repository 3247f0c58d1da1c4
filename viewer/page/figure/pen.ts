export const FONT = '"Helvetica Neue", Helvetica, Arial, "Liberation Sans", sans-serif';
export const INK = "#1d2630";
export const MUTED = "#5a6673";
export const GRID = "#e6e9ed";
export const ACCENT = "#d6218f";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface TextStyle {
  readonly size?: number;
  readonly isBold?: boolean;
  readonly colour?: string;
  readonly align?: CanvasTextAlign;
  /** Longer text is cut short, px. */
  readonly room?: number;
  /** Reads from the bottom up. */
  readonly isUpright?: boolean;
}

/** The few strokes that the figure is drawn with. */
export class Pen {
  readonly context: CanvasRenderingContext2D;

  constructor(context: CanvasRenderingContext2D) {
    this.context = context;
    Object.assign(context, { textBaseline: "middle", lineJoin: "round", lineCap: "round" });
  }

  line(points: readonly Point[], colour: string, width = 1): void {
    this.trace(points);
    this.stroke(colour, width);
  }

  polygon(points: readonly Point[], fill: string, outline?: string): void {
    this.trace(points);
    this.context.closePath();
    this.finish(fill, outline);
  }

  rectangle({ x, y }: Point, width: number, height: number, fill: string, outline?: string): void {
    this.context.beginPath();
    this.context.rect(x, y, width, height);
    this.finish(fill, outline);
  }

  circle({ x, y }: Point, radius: number, fill: string, outline?: string, width = 1): void {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.finish(fill, outline, width);
  }

  /** An arrowhead at `tip`, pointing along the unit vector `way`. */
  arrowhead(tip: Point, way: Point, length: number, fill: string, outline?: string): void {
    const corner = (back: number, side: number): Point => ({
      x: tip.x - length * (back * way.x + side * way.y),
      y: tip.y - length * (back * way.y - side * way.x),
    });
    this.polygon([tip, corner(1, 0.38), corner(0.75, 0), corner(1, -0.38)], fill, outline);
  }

  /** On a white halo, to be read over anything. */
  text(text: string, { x, y }: Point, style: TextStyle = {}): void {
    const { context } = this;
    const shown = this.fit(text, style);
    context.save();
    context.translate(x, y);
    if (style.isUpright) context.rotate(-Math.PI / 2);
    Object.assign(context, { textAlign: style.align ?? "left", strokeStyle: "#fffd", lineWidth: 3.5 });
    context.strokeText(shown, 0, 0);
    context.fillStyle = style.colour ?? INK;
    context.fillText(shown, 0, 0);
    context.restore();
  }

  /** px */
  measure(text: string, style: TextStyle = {}): number {
    const shown = this.fit(text, style);
    return this.context.measureText(shown).width;
  }

  private fit(text: string, { size = 13, isBold, room = 600 }: TextStyle): string {
    this.context.font = `${isBold ? "bold " : ""}${size}px ${FONT}`;
    if (this.context.measureText(text).width <= room) return text;
    const letters = [...text].slice(0, Math.max(1, room / 3));
    while (letters.length > 1 && this.context.measureText(`${letters.join("")}…`).width > room) letters.pop();
    return `${letters.join("")}…`;
  }

  private trace(points: readonly Point[]): void {
    this.context.beginPath();
    for (const { x, y } of points) this.context.lineTo(x, y);
  }

  private finish(fill: string, outline?: string, width = 1): void {
    this.context.fillStyle = fill;
    this.context.fill();
    if (outline) this.stroke(outline, width);
  }

  private stroke(colour: string, width: number): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.stroke();
  }
}
