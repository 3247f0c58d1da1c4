import { setTimeout as sleep } from "node:timers/promises";
import { type ModelSettings, ServedModel } from "./calls.js";
import { CLOSING_TIME } from "./limits.js";
import { type Job, ModelThread, refusal } from "./model-thread.js";

/** A server's models by name. A name has a thread from `initialize` to `finalize`, and costs nothing otherwise. */
export class Models {
  private readonly threads = new Map<string, ModelThread>();
  private readonly settings: ModelSettings;
  private readonly maxModels: number;
  /** Answers for every name that has no model. */
  private readonly blank: ServedModel;
  /** Started with the server, so that the first model need not wait for a thread. */
  private spare: ModelThread | undefined;

  constructor(settings: ModelSettings, maxModels: number) {
    this.settings = settings;
    this.maxModels = maxModels;
    this.blank = new ServedModel(settings);
    this.spare = new ModelThread(settings);
  }

  submit(name: string, job: Job): void {
    const thread = this.threads.get(name);
    if (thread && job.calls.some(({ method }) => method !== "hello")) {
      thread.submit(job);
    } else if (!job.calls.some(({ method }) => method === "initialize")) {
      job.settle(this.blank.run(job.calls));
    } else if (this.threads.size < this.maxModels) {
      this.open(name).submit(job);
    } else {
      const problem = `The server is at its limit of models, ${this.maxModels}.`;
      job.settle(refusal("too_many_models", `${problem} Finalize one, restart it, or raise --max-models.`));
    }
  }

  /** Finalizes each model, which cuts off a long update and lets an idle model end its results. */
  async close(): Promise<void> {
    const threads = [...this.threads.values()];
    const finalize: Job = { calls: [{ method: "finalize", args: [] }], bytes: 0, settle: () => {} };
    for (const thread of threads) thread.submit(finalize);
    await Promise.race([
      Promise.all(threads.map(({ exited }) => exited)),
      sleep(CLOSING_TIME, 0, { ref: false }),
    ]);
    const left = [...this.threads.values(), ...(this.spare ? [this.spare] : [])];
    for (const thread of left) thread.stop();
    await Promise.all([...threads, ...left].map(({ exited }) => exited));
  }

  private open(name: string): ModelThread {
    const thread = this.spare?.isAlive ? this.spare : new ModelThread(this.settings);
    this.spare = undefined;
    thread.onEnd = (left) => {
      this.threads.delete(name);
      for (const job of left) this.submit(name, job);
    };
    this.threads.set(name, thread);
    return thread;
  }
}
