import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const LOOK_MILLISECONDS = 20;
const LONG_STEP_MILLISECONDS = 1000;

/**
 * Lets a run finish its step before a signal ends it. Signals can only be heard between steps, so while
 * steps are long they are left to end the process at once, which the results survive too.
 */
export class Interruption {
  private signal: NodeJS.Signals | undefined;
  private isListening = false;
  private lookedAt = performance.now();
  private readonly hear = (signal: NodeJS.Signals): void => {
    this.signal = signal;
  };

  /** Call between steps. */
  async isAsked(): Promise<boolean> {
    const elapsed = performance.now() - this.lookedAt;
    if (elapsed < LOOK_MILLISECONDS && this.isListening) return false;
    await setImmediate();
    this.listen(elapsed < LONG_STEP_MILLISECONDS && !this.signal);
    this.lookedAt = performance.now();
    return this.signal !== undefined;
  }

  /** Ends the process by the signal that was heard, if any, so that a calling script stops too. */
  passOn(): void {
    this.listen(false);
    if (this.signal) process.kill(process.pid, this.signal);
  }

  private listen(isWanted: boolean): void {
    if (isWanted === this.isListening) return;
    this.isListening = isWanted;
    for (const signal of SIGNALS) process[isWanted ? "on" : "off"](signal, this.hear);
  }
}
