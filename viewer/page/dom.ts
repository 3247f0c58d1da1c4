type Child = Node | string;

/** Makes an element. Strings become text nodes, so that no name is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return element("div", { className }, ...children);
}

export function button(text: string, onclick: () => void, className = ""): HTMLButtonElement {
  return element("button", { type: "button", onclick, className }, text);
}

export function labelled(text: string, ...controls: Child[]): HTMLLabelElement {
  return element("label", {}, element("span", {}, text), ...controls);
}

/** Buttons of which one is pressed at a time. Returns them, and the way to show which. */
export function choice<Name extends string>(
  names: readonly Name[],
  onChoose: (name: Name) => void,
): { root: HTMLElement; show: (chosen: Name) => void } {
  const buttons = names.map((name) => button(name, () => onChoose(name)));
  const show = (chosen: Name): void => {
    for (const [k, each] of buttons.entries()) each.ariaPressed = `${names[k] === chosen}`;
  };
  return { root: box("choice", ...buttons), show };
}

export function menu<Value>(
  options: readonly (readonly [string, Value])[],
  first: Value,
  onChoose: (value: Value) => void,
): HTMLSelectElement {
  const select = element(
    "select",
    {},
    ...options.map(([text, value]) => new Option(text, text, false, value === first)),
  );
  select.onchange = () => onChoose(options[select.selectedIndex][1]);
  return select;
}

/** A canvas of this size in CSS pixels, with `density` pixels of its own to each. */
export function sizeCanvas(
  canvas: HTMLCanvasElement,
  { width, height }: { width: number; height: number },
  density: number,
): CanvasRenderingContext2D {
  canvas.width = Math.round(width * density);
  canvas.height = Math.round(height * density);
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.scale(density, density);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, height);
  return context;
}

/** Pixels in a saved picture to each on the screen. */
export const SAVED_DENSITY = 3;

export function savePng(canvas: HTMLCanvasElement, name: string): void {
  canvas.toBlob((blob) => {
    if (!blob) return;
    const href = URL.createObjectURL(blob);
    element("a", { href, download: `${name.replace(/[^\p{L}\p{N}]+/gu, "-").toLowerCase()}.png` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
