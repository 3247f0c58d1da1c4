import { formatNumber, show } from "../../base/wording.js";
import type { Overflow } from "../../simulation/high-water.js";
import type { Simulation } from "../../simulation/simulation.js";
import type { RunWarning } from "../summary.js";

/** A balance that misses by more than this share has made or lost enough to show in a hydrograph. */
const GREATEST_IMBALANCE = 1e-3;
/** A shortfall under this share of the outflow is round-off, or the first moment of a dry start. */
const NEGLIGIBLE_SHORTFALL = 1e-6;

/** The reasons not to trust a run as far as it has got. */
export function findWarnings(simulation: Simulation): RunWarning[] {
  const { relative_error, unmet_withdrawal, outflow, unconverged_steps = 0 } = simulation.waterBalance();
  const overflow = simulation.overflow();
  const warnings: RunWarning[] = [];
  const warn = (code: RunWarning["code"], message: string): number => warnings.push({ code, message });
  if (overflow) warn("water_above_cave", describeOverflow(overflow));
  if (unconverged_steps > 0) {
    warn(
      "unconverged_steps",
      `The picard scheme kept ${formatNumber(unconverged_steps)} of its ${formatNumber(simulation.effort.steps)} ` +
        "steps although they had not converged. Shorten its step, raise solver.max_iterations, or use the implicit scheme.",
    );
  }
  if (isOpen(relative_error)) {
    const remedy =
      simulation.model.solver.scheme === "picard"
        ? "Shorten the picard scheme's step, or use the implicit scheme."
        : "Lower solver.head_tolerance.";
    warn("water_balance", `The water balance does not close: ${imbalance(relative_error)}. ${remedy}`);
  }
  for (const [name, balance] of Object.entries(simulation.transport?.balances() ?? {})) {
    if (!isOpen(balance.relative_error)) continue;
    const fact = `The balance of solute ${show(name)} does not close: ${imbalance(balance.relative_error)}.`;
    warn("solute_balance", `${fact} Do not rely on its concentrations or its recovery.`);
  }
  if (unmet_withdrawal > NEGLIGIBLE_SHORTFALL * outflow) {
    warn(
      "unmet_withdrawal",
      `Withdrawals fell short by ${formatNumber(unmet_withdrawal)} m³: the water was not there. ` +
        "The variable unmet_withdrawal_volume says at which nodes.",
    );
  }
  return warnings;
}

function isOpen(relativeError: number): boolean {
  return !(Math.abs(relativeError) <= GREATEST_IMBALANCE);
}

function imbalance(relativeError: number): string {
  return `${formatNumber(100 * Math.abs(relativeError))}% was ${relativeError > 0 ? "lost" : "made"}`;
}

function describeOverflow({ node, time, head, roof, cause, conduit }: Overflow): string {
  const causes: Record<Overflow["cause"], string> = {
    sealed:
      "That part of the cave has no way out. Give it an outfall, a spring or a head, or join it to one.",
    valve: "Every way out of that part of the cave is against a one_way conduit. Check their from and to.",
    outlets:
      "The springs or the exchange probably pass too little for the inflow. Check their coefficients and the " +
      "units of the inflows, or add an overflow.",
    passages:
      `The passages are probably too narrow for the flow: conduit ${show(conduit)} loses the most head. ` +
      "Check the sizes and the units of the inflows, or add a spring where the real cave overflows.",
  };
  return (
    `Water stood ${formatNumber(head - roof)} m above the top of the cave at node ${show(node)}, ` +
    `at ${formatNumber(time)} s (head ${formatNumber(head)} m). ${causes[cause]}`
  );
}
