/** Water this shallow (m) does not flow. */
export const DRY_DEPTH = 1e-9;

/** Below this depth (m) a withdrawal fades, in proportion, to nothing. */
export const WITHDRAWAL_DEPTH = 1e-3;

/** Over this first rise (m) a spring's flow is a straight line, so that its slope stays finite. */
export const SPRING_ONSET = 1e-4;
