import type { Dataset } from "../../dataset.js";
import { button, element, labelled, menu } from "../dom.js";
import { Clock } from "../format.js";
import type { State } from "../state.js";

/** At the usual speed a run plays in this many seconds, or sooner if it has few frames. */
const PLAYING_SECONDS = 15;
const FEWEST_FRAMES_A_SECOND = 4;
const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];

/** Play and the time slider. Playing follows the clock, and skips the frames that there is no time to draw. */
export function timeline(dataset: Dataset, state: State): HTMLElement {
  const last = dataset.times.length - 1;
  const clock = new Clock(dataset);
  const rate = Math.max(last / PLAYING_SECONDS, FEWEST_FRAMES_A_SECOND);
  let speed = 1;
  let request: number | undefined;
  let position = 0;

  const advance = (since: number): void => {
    request = requestAnimationFrame(() => {
      const now = performance.now();
      // The slider or a chart may have moved the frame meanwhile.
      if (Math.floor(position) !== state.now.frame) position = state.now.frame;
      position = Math.min(position + (rate * speed * (now - since)) / 1000, last);
      state.set({ frame: Math.floor(position) });
      if (position < last) advance(now);
      else toggle();
    });
  };
  const toggle = (): void => {
    play.textContent = request === undefined ? "Pause" : "Play";
    if (request !== undefined) {
      cancelAnimationFrame(request);
      request = undefined;
      return;
    }
    if (state.now.frame === last) state.set({ frame: 0 });
    advance(performance.now());
  };

  const play = button("Play", toggle, "primary");
  const slider = element("input", {
    type: "range",
    className: "slider",
    min: "0",
    max: `${last}`,
    ariaLabel: "Time",
  });
  const time = element("output");
  slider.oninput = () => state.set({ frame: slider.valueAsNumber });
  state.watch(["frame"], () => {
    slider.valueAsNumber = state.now.frame;
    time.value = slider.ariaValueText = clock.format(dataset.times[state.now.frame]);
  });
  const speeds = menu(
    SPEEDS.map((times) => [`×${times}`, times]),
    speed,
    (times) => {
      speed = times;
    },
  );
  return element("footer", {}, play, slider, time, labelled("Speed", speeds));
}
