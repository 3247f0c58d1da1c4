import { Worker } from "node:worker_threads";
import type { ErrorCode } from "../../src/base/errors.js";
import type { CheckedCall, ModelSettings, Outcome } from "./calls.js";
import { GRACE, LIMITS, MEGABYTE } from "./limits.js";
import type { WorkerAnswer } from "./model-worker.js";

export interface Job {
  readonly calls: readonly CheckedCall[];
  /** The size of its request. */
  readonly bytes: number;
  readonly settle: (outcome: Outcome) => void;
}

export function refusal(code: ErrorCode, message: string): Outcome {
  return { error: { code, message } };
}

/** One model's thread, and the jobs that wait for it. They are carried out in order. */
export class ModelThread {
  /** Called whenever no job is left. */
  onIdle: (holdsModel: boolean) => void = () => {};
  /** Called once the thread is ended, with the jobs that it has not begun. */
  onEnd: (left: Job[]) => void = () => {};
  /** Settles when the thread is gone. */
  readonly exited: Promise<unknown>;
  private readonly worker: Worker;
  private readonly mostBytes: number;
  /** The first is the one at work. */
  private jobs: Job[] = [];
  private isEnded = false;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(settings: ModelSettings) {
    this.mostBytes = LIMITS.messagesHeld * settings.maxMessageMb * MEGABYTE;
    // Some of the host's own options, such as --input-type, would keep a thread from starting.
    const options = { workerData: settings, execArgv: [] };
    this.worker = new Worker(new URL("./model-worker.js", import.meta.url), options);
    this.exited = new Promise((resolve) => this.worker.once("exit", resolve));
    this.worker.on("message", (answer: WorkerAnswer) => this.finishJob(answer));
    this.worker.on("error", ({ message }) => {
      const lost = `The model was lost, because its thread failed: ${message}. Initialize it again.`;
      this.end(this.jobs.length, refusal("internal_error", lost));
    });
  }

  get isAlive(): boolean {
    return !this.isEnded;
  }

  submit(job: Job): void {
    const { jobs } = this;
    clearTimeout(this.idleTimer);
    const isFinalize = job.calls[0].method === "finalize";
    if (this.isFull(job) && (!isFinalize || jobs.some(({ calls }) => calls[0].method === "finalize"))) {
      job.settle(refusal("busy", "Too many requests wait for this model. Wait for their replies."));
      return;
    }
    jobs.push(job);
    if (jobs.length === 1) this.worker.postMessage(job.calls);
    else if (isFinalize) setTimeout(() => this.makeWayFor(job), GRACE).unref();
  }

  /** Does `action` after `delay` ms, unless a job comes first. */
  unlessBusy(delay: number, action: () => void): void {
    this.idleTimer = setTimeout(action, delay).unref();
  }

  /** Ends the thread wherever it is, and fails all of its jobs. */
  stop(): void {
    this.end(this.jobs.length, refusal("interrupted", "The server was stopped."));
  }

  private isFull(job: Job): boolean {
    const { jobs } = this;
    return (
      jobs.length > LIMITS.waiting || jobs.reduce((sum, { bytes }) => sum + bytes, job.bytes) > this.mostBytes
    );
  }

  private finishJob({ outcome, isInitialized }: WorkerAnswer): void {
    if (this.isEnded) return;
    this.jobs.shift()?.settle(outcome);
    if (this.jobs.length > 0) this.worker.postMessage(this.jobs[0].calls);
    else this.onIdle(isInitialized);
  }

  private makeWayFor(finalize: Job): void {
    const ahead = this.jobs.indexOf(finalize);
    if (ahead > 0) this.end(ahead, refusal("interrupted", "The model was finalized before this was done."));
  }

  private end(failedJobs: number, outcome: Outcome): void {
    if (this.isEnded) return;
    const { jobs } = this;
    this.isEnded = true;
    this.jobs = [];
    clearTimeout(this.idleTimer);
    void this.worker.terminate();
    for (const job of jobs.slice(0, failedJobs)) job.settle(outcome);
    this.onEnd(jobs.slice(failedJobs));
  }
}
