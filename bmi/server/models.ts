import { setTimeout as sleep } from "node:timers/promises";
import { type ModelSettings, ServedModel } from "./calls.js";
import { CLOSING_TIME, SPARE_TIME } from "./limits.js";
import { type Job, ModelThread, refusal } from "./model-thread.js";

export interface Tenancy {
  readonly maxModels: number;
  /** s */
  readonly idleTimeout: number | undefined;
}

const FINALIZE: Job = { calls: [{ method: "finalize", params: new Map() }], bytes: 0, settle: () => {} };

/** A server's models by name. A name has a thread from `initialize` to `finalize`, and costs nothing otherwise. */
export class Models {
  private readonly threads = new Map<string, ModelThread>();
  private readonly settings: ModelSettings;
  private readonly tenancy: Tenancy;
  /** Answers for every name that has no model. */
  private readonly blank: ServedModel;
  /** Started with the server, or left by a model, so that the next need not wait for a thread. */
  private spare: ModelThread | undefined;
  private isClosing = false;

  constructor(settings: ModelSettings, tenancy: Tenancy) {
    this.settings = settings;
    this.tenancy = tenancy;
    this.blank = new ServedModel(settings);
    this.spare = new ModelThread(settings);
  }

  submit(name: string, job: Job): void {
    const thread = this.threads.get(name);
    if (thread && job.calls.some(({ method }) => method !== "hello")) {
      thread.submit(job);
    } else if (!job.calls.some(({ method }) => method === "initialize")) {
      job.settle(this.blank.run(job.calls));
    } else if (this.threads.size < this.tenancy.maxModels) {
      this.open(name).submit(job);
    } else {
      const problem = `The server is at its limit of models, ${this.tenancy.maxModels}.`;
      const remedy = "Finalize one, or restart it, perhaps with --idle-timeout or a greater --max-models.";
      job.settle(refusal("too_many_models", `${problem} ${remedy}`));
    }
  }

  /** Finalizes each model, which cuts off a long update and lets an idle model end its results. */
  async close(): Promise<void> {
    const threads = [...this.threads.values()];
    this.isClosing = true;
    for (const thread of threads) thread.submit(FINALIZE);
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
    thread.onIdle = (holdsModel) => {
      const { idleTimeout } = this.tenancy;
      if (!holdsModel) this.vacate(name, thread);
      else if (idleTimeout) thread.unlessBusy(1000 * idleTimeout, () => thread.submit(FINALIZE));
    };
    thread.onEnd = (left) => {
      if (this.threads.get(name) === thread) this.threads.delete(name);
      for (const job of left) this.submit(name, job);
    };
    this.threads.set(name, thread);
    return thread;
  }

  private vacate(name: string, thread: ModelThread): void {
    this.threads.delete(name);
    if (this.isClosing || this.spare?.isAlive) {
      thread.stop();
    } else {
      this.spare = thread;
      thread.unlessBusy(SPARE_TIME, () => thread.stop());
    }
  }
}
