import { gzipSync } from "node:zlib";
import { EstavelleError } from "../../src/base/errors.js";
import type { Dataset } from "../dataset.js";
import { type Exhibit, frameBytes } from "./exhibit.js";
import { pageHtml } from "./page-html.js";

/** MB; what most mail still lets through. */
export const USUAL_SIZE = 20;
/** MB; a browser holds no longer text than about 500. */
export const LARGEST_SIZE = 400;
/** The size of a frame is judged from so many. */
const TRIED_FRAMES = 5;

/** One page that holds the exhibit in at most `megabytes`, with as many of its frames as fit. */
export function singleFile(exhibit: Exhibit, megabytes: number): { html: Buffer; frames: number } {
  const { times } = exhibit.dataset;
  const limit = megabytes * 1e6;
  const bare = pageWith(exhibit, []).length;
  const tried = evenFrames(exhibit.dataset, TRIED_FRAMES);
  const perFrame = (pageWith(exhibit, tried).length - bare) / tried.length;
  // A run whose frames pack very well must still fit in the browser's memory when unpacked.
  const unpacked = exhibit.readers.reduce((sum, reader) => sum + frameBytes(reader, 0).length, 0);
  let room = Math.min(times.length, (limit - bare) / perFrame || 0, (LARGEST_SIZE * 1e6) / unpacked);
  for (;;) {
    const frames = evenFrames(exhibit.dataset, room);
    const html = pageWith(exhibit, frames);
    if (html.length <= limit) return { html, frames: frames.length };
    if (frames.length <= 3) {
      const needed = Math.ceil(html.length / 1e6);
      const message = `The page does not fit in ${megabytes} MB. Give --size ${needed} or more, or leave out --html.`;
      throw new EstavelleError("invalid_value", message);
    }
    room = Math.min(frames.length - 1, (frames.length * (limit - bare)) / (html.length - bare));
  }
}

/** Every so many frames, at most `most` but never fewer than the first, the last and the opening one. */
function evenFrames({ times, firstFrame }: Dataset, most: number): number[] {
  const last = times.length - 1;
  const stride = most >= times.length ? 1 : Math.ceil(last / Math.max(1, Math.floor(most) - 2));
  return [...times.keys()].filter((frame) => frame % stride === 0 || frame === last || frame === firstFrame);
}

function pageWith({ dataset, readers }: Exhibit, frames: readonly number[]): Buffer {
  const { times, notes, firstFrame } = dataset;
  const thinning = `This file holds ${frames.length} of the run's ${times.length} frames.`;
  const kept: Dataset = {
    ...dataset,
    times: frames.map((frame) => times[frame]),
    firstFrame: Math.max(0, frames.indexOf(firstFrame)),
    notes: frames.length < times.length ? [thinning, ...notes] : notes,
  };
  const parts = new Map([["dataset", gzipSync(JSON.stringify(kept))]]);
  for (const [index, reader] of readers.entries()) {
    const bytes = Buffer.concat(frames.map((frame) => frameBytes(reader, frame)));
    parts.set(`field-${index}`, gzipSync(bytes, { level: 3 }));
  }
  return Buffer.from(pageHtml(parts));
}
