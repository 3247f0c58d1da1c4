import { element } from "./dom.js";

const problem = element("div", { className: "problem", role: "alert", hidden: true });

export function showProblem(error: unknown): void {
  problem.textContent = error instanceof Error ? error.message : `${error}`;
  problem.hidden = false;
  problem.onclick = () => {
    problem.hidden = true;
  };
  document.body.append(problem);
}

/** Runs `task` one at a time. Calls that come meanwhile count as one, so a slow task never piles up. */
export function oneAtATime(task: () => Promise<void>): () => void {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await task().catch(showProblem);
    }
    isRunning = false;
  };
}
