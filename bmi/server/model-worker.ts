// The entry point of a model's thread.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { type CheckedCall, type Outcome, ServedModel } from "./calls.js";

export interface WorkerAnswer {
  readonly outcome: Outcome;
  readonly isInitialized: boolean;
}

const port = parentPort as MessagePort;
const model = new ServedModel(workerData);
port.on("message", (calls: CheckedCall[]) => {
  port.postMessage({ outcome: model.run(calls), isInitialized: model.isInitialized } satisfies WorkerAnswer);
});
