import type { Cave, Location } from "../../dataset.js";
import { box, button, element } from "../dom.js";
import { nameOf, searchIds } from "../places.js";
import type { Place } from "../state.js";

const MOST_OFFERED = 6;

/** A box in which an id is typed, and which offers the places that match. Enter takes the first. */
export function finder(
  cave: Cave,
  { label, locations }: { label: string; locations: Location[] },
  onFind: (place: Place) => void,
): { root: HTMLElement; input: HTMLInputElement } {
  const input = element("input", {
    type: "search",
    placeholder: label,
    ariaLabel: label,
    autocomplete: "off",
  });
  const offers = box("offers");
  const matches = (): Place[] => {
    const places = locations.flatMap((location) => {
      const ids = location === "node" ? cave.nodeIds : cave.conduitIds;
      return searchIds(ids, input.value, MOST_OFFERED).map((row) => ({ location, row, id: ids[row] }));
    });
    const isExact = ({ id }: { id: string }): number => Number(id === input.value.trim());
    return places.sort((one, other) => isExact(other) - isExact(one));
  };
  const take = (place: Place): void => {
    offers.replaceChildren();
    onFind(place);
  };
  input.oninput = () => {
    const found = matches().map((place) => button(nameOf(cave, place), () => take(place)));
    const isMiss = found.length === 0 && input.value.trim() !== "";
    offers.replaceChildren(...(isMiss ? [element("p", {}, "No id matches.")] : found));
  };
  input.onkeydown = ({ key }) => {
    const [first] = key === "Enter" ? matches() : [];
    if (first) take(first);
  };
  // Some browsers give a pressed button no focus, which would close the list before the click.
  offers.onmousedown = (event) => event.preventDefault();
  return { root: box("finder", input, offers), input };
}
