import type { Dataset, Field } from "../dataset.js";

/** Frames already fetched are kept up to this many values in all. */
const KEPT_VALUES = 30e6;
/** So many frames, spread over the run, stand for all of it when a range is chosen. */
const SAMPLED_FRAMES = 16;

/** The values of a run: inside the page if it is a single file, or else fetched as they are needed. */
export class Source {
  readonly dataset: Dataset;
  private readonly kept = new Map<string, Promise<Float32Array>>();

  static async open(): Promise<Source> {
    return new Source(await ((await embedded("dataset")) ?? (await served("dataset"))).json());
  }

  private constructor(dataset: Dataset) {
    this.dataset = dataset;
  }

  field(name: string): Field | undefined {
    return this.dataset.fields.find((field) => field.name === name);
  }

  /** The field at every node or conduit, in one frame. */
  async frame(field: Field, frame: number): Promise<Float32Array> {
    const index = this.dataset.fields.indexOf(field);
    const size = this.sizeOf(field);
    if (isSingleFile()) return (await this.whole(index)).subarray(frame * size, (frame + 1) * size);
    return this.keep(`frame/${index}/${frame}`, served, Math.max(64, KEPT_VALUES / size));
  }

  /** The field at one node or conduit, in every frame. */
  async series(field: Field, row: number): Promise<ArrayLike<number>> {
    const index = this.dataset.fields.indexOf(field);
    if (!isSingleFile())
      return new Float64Array(await (await served(`series/${index}/${row}`)).arrayBuffer());
    const whole = await this.whole(index);
    return this.dataset.times.map((_, frame) => whole[frame * this.sizeOf(field) + row]);
  }

  /** Frames spread over the run, with the one that the page opens at. */
  sample(field: Field): Promise<Float32Array[]> {
    const { times, firstFrame } = this.dataset;
    const frames = new Set([firstFrame]);
    for (let k = 0; k <= SAMPLED_FRAMES; k++)
      frames.add(Math.round(((times.length - 1) * k) / SAMPLED_FRAMES));
    return Promise.all([...frames].map((frame) => this.frame(field, frame)));
  }

  private sizeOf({ location }: Field): number {
    const { x, from } = this.dataset.network;
    return (location === "node" ? x : from).length;
  }

  private whole(index: number): Promise<Float32Array> {
    return this.keep(`field-${index}`, async (id) => (await embedded(id)) as Response, Infinity);
  }

  private keep(key: string, load: (key: string) => Promise<Response>, most: number): Promise<Float32Array> {
    const values =
      this.kept.get(key) ?? load(key).then(async (got) => new Float32Array(await got.arrayBuffer()));
    // A map lists its oldest entry first.
    this.kept.delete(key);
    this.kept.set(key, values);
    values.catch(() => this.kept.delete(key));
    if (this.kept.size > most) this.kept.delete(this.kept.keys().next().value as string);
    return values;
  }
}

function isSingleFile(): boolean {
  return document.getElementById("dataset") !== null;
}

async function embedded(id: string): Promise<Response | undefined> {
  const base64 = document.getElementById(id)?.textContent;
  if (!base64) return undefined;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

async function served(path: string): Promise<Response> {
  const response = await fetch(path).catch(() => {
    throw new Error("estavelle view has stopped. Start it again to see more.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}
