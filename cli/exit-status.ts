export const EXIT = { done: 0, runFailed: 1, badInput: 2 } as const;
