import { EstavelleError } from "../errors.js";
import type { Model } from "../model/model.js";
import { schema } from "../model/schema.js";
import { soluteBreakpoints } from "../model/solutes.js";
import { type OutputName, type Variable, variablesWith } from "../model/variables.js";
import { type LocatedArray, type Numbering, renumber, toGivenRows } from "../network/renumber.js";
import { createSolver } from "../solver/create-solver.js";
import type { Domain } from "../solver/domain.js";
import type { Effort } from "../solver/scheme.js";
import { eliminationOrder } from "../solver/sparse/ordering.js";
import type { Transport } from "../transport/transport.js";
import { Boundaries, type BoundaryFlow } from "./boundaries.js";
import { renumberBoundary } from "./boundary-drivers.js";
import { type Diagnostics, Regimes, USUAL_PERCENTILE } from "./diagnostics.js";
import { Inputs, refuseValue } from "./inputs.js";
import { Ledger, type WaterBalance } from "./ledger.js";
import { Schedule } from "./schedule.js";
import { adjustDischarge, setDischarge, setLevel, setOutlets } from "./set-flow.js";
import { Snapshots } from "./snapshot.js";
import { createTransport } from "./solutes.js";
import { findSteadyFlow } from "./steady.js";
import { type StepperParts, sliverAt, stepUntil } from "./stepper.js";

const LATEST_TIME = schema.properties.time.properties.end.anyOf[0].maximum as number;
/** A head this little (m) below the floor is the floor, after round-off. */
const FLOOR_ROUND_OFF = 1e-9;

/**
 * A model in motion. Inside it the network has the solver's numbering; every array that crosses this
 * class follows the rows of the user's tables. A call that throws has changed nothing.
 */
export class Simulation {
  readonly model: Model;
  readonly variables: readonly Variable[];
  readonly inputs: Inputs;
  readonly snapshots: Snapshots;
  private readonly numbering: Numbering;
  private readonly domain: Domain;
  private readonly parts: StepperParts;
  private readonly regimes: Regimes;

  constructor(model: Model) {
    const { network, numbering } = renumber(model.network, eliminationOrder);
    const boundaries = model.boundaries.map((boundary) => renumberBoundary(boundary, numbering));
    const { domain, scheme, effort } = createSolver(model, network, boundaries);
    const inputs = new Inputs(model, numbering, domain.store);
    this.model = model;
    this.variables = variablesWith(model.solutes);
    this.numbering = numbering;
    this.domain = domain;
    this.inputs = inputs;
    this.snapshots = new Snapshots(model, domain.store, numbering, inputs, () => this.resume());
    this.parts = {
      domain,
      scheme,
      boundaries: new Boundaries(boundaries, { domain, inputs, numbering }),
      schedule: new Schedule(model.boundaries, soluteBreakpoints(model.solutes)),
      ledger: new Ledger(domain),
      effort,
      clock: domain.store.record("clock", { time: 0, solved: 0 }),
      usualStep: model.time.step,
    };
    this.regimes = new Regimes(domain, this.parts.scheme);
    this.parts.transport = createTransport(model.solutes, this.parts, { numbering, inputs });
    this.start();
    this.transport?.resume();
  }

  /** Undefined without solutes. */
  get transport(): Transport | undefined {
    return this.parts.transport;
  }

  /** s */
  get time(): number {
    return this.parts.clock.time;
  }

  get effort(): Readonly<Effort> {
    return this.parts.effort;
  }

  advanceTo(target: number): void {
    const { clock, scheme, boundaries } = this.parts;
    if (!Number.isFinite(target) || target > LATEST_TIME || target < clock.time * (1 - 4 * Number.EPSILON)) {
      const rule = `it must be a number of seconds from the current ${clock.time} to ${LATEST_TIME.toExponential()}`;
      throw new EstavelleError(
        "invalid_value",
        `The time is ${String(target)}; ${rule}. To go back, load a state.`,
      );
    }
    this.inputs.checkAsked();
    if (target - clock.solved > sliverAt(target)) {
      this.domain.store.transactLazily(() => {
        if (this.applyInputs()) scheme.restart();
        stepUntil(target, this.parts);
        boundaries.measureRates(clock.solved);
      });
    }
    clock.time = target;
  }

  read(name: OutputName, rows: Float64Array): Float64Array {
    return toGivenRows(this.numbering, this.output(name), rows);
  }

  waterBalance(): WaterBalance {
    const { ledger, scheme } = this.parts;
    const unconverged_steps = scheme.unconvergedSteps;
    return unconverged_steps === undefined ? ledger.balance() : { ...ledger.balance(), unconverged_steps };
  }

  boundaryFlows(): BoundaryFlow[] {
    return this.parts.boundaries.flows();
  }

  diagnostics(percentile = USUAL_PERCENTILE): Diagnostics {
    return this.regimes.diagnose(percentile);
  }

  /** Replaces the flow by the steady one under the present inputs and boundaries. The water is booked. */
  solveSteadyState(): void {
    const { storage, state } = this.domain;
    const { boundaries, clock } = this.parts;
    this.inputs.checkAsked();
    this.changeFlow(() => {
      this.applyInputs();
      boundaries.force(clock.solved, clock.solved);
      storage.measure(state.depth);
      const before = storage.volume.slice();
      findSteadyFlow(this.parts);
      storage.measure(state.depth);
      return storage.volume.map((volume, node) => volume - before[node]);
    });
  }

  /** Sets depths or heads. The water that this adds or removes is booked. */
  setLevels(name: "depth" | "head", rows: Float64Array): void {
    const { domain, numbering } = this;
    const { network, state, storage } = domain;
    const changed = new Uint8Array(network.nodeCount);
    this.changeFlow(() => {
      storage.measure(state.depth);
      const before = storage.volume.slice();
      rows.forEach((value, row) => {
        const node = numbering.node[row];
        const floor = network.z[node];
        if (value === state[name][node]) return;
        if (!(value < Infinity && value >= (name === "depth" ? 0 : floor - FLOOR_ROUND_OFF))) {
          const least = name === "depth" ? "0 m" : `the floor, ${floor} m, which is the head of a dry node`;
          const place = { network: this.model.network, on: "node", row } as const;
          throw refuseValue(name, value, place, `it must be a finite number, at least ${least}.`);
        }
        if (name === "depth") setLevel(domain, node, value, floor + value);
        else setLevel(domain, node, Math.max(0, value - floor), Math.max(value, floor));
        changed[node] = 1;
      });
      if (!changed.includes(1)) return undefined;
      state.discharge.forEach((discharge, conduit) => {
        if (changed[network.from[conduit]] || changed[network.to[conduit]])
          setDischarge(domain, conduit, discharge);
      });
      setOutlets(domain);
      storage.measure(state.depth);
      return storage.volume.map((volume, node) => volume - before[node]);
    });
  }

  setDischarges(rows: Float64Array): void {
    const { domain, numbering } = this;
    this.changeFlow(() => {
      let changed = false;
      rows.forEach((value, row) => {
        const conduit = numbering.conduit[row];
        const discharge = numbering.direction[row] * value;
        if (discharge === domain.state.discharge[conduit]) return;
        const place = { network: this.model.network, on: "conduit", row } as const;
        if (!Number.isFinite(value))
          throw refuseValue("discharge", value, place, "it must be a finite number.");
        if (!adjustDischarge(domain, conduit, discharge)) {
          throw refuseValue(
            "discharge",
            value,
            place,
            "no water can enter it that way. Set the depths first.",
          );
        }
        changed = true;
      });
      return changed ? new Float64Array(domain.network.nodeCount) : undefined;
    });
  }

  /** `change` returns the volume that it added at each node, or nothing if all is as it was. */
  private changeFlow(change: () => Float64Array | undefined): void {
    const { boundaries, clock, ledger, scheme } = this.parts;
    this.domain.store.transact(() => {
      boundaries.force(clock.solved, clock.solved);
      const addedVolume = change();
      if (!addedVolume) return;
      ledger.bookSetting(addedVolume);
      scheme.adopt(addedVolume);
      this.transport?.adopt(addedVolume);
      boundaries.measureRates(clock.solved);
    });
  }

  /** True if any changed that acts on the flow. */
  private applyInputs(): boolean {
    const changed = this.inputs.apply();
    for (const name of changed) this.parts.boundaries.openFor(name);
    return changed.length > 0;
  }

  /** Call after a saved state is loaded. */
  private resume(): void {
    this.parts.boundaries.resume();
    this.parts.scheme.resume?.();
    this.transport?.resume();
  }

  private start(): void {
    const { domain, numbering } = this;
    const { boundaries, ledger, scheme } = this.parts;
    const { isHeld, heldDepth, heldHead } = domain.forcing;
    const { depth, head, discharge } = this.model.initial;
    boundaries.force(0, 0);
    numbering.node.forEach((node, row) => {
      if (isHeld[node]) setLevel(domain, node, heldDepth[node], heldHead[node]);
      else setLevel(domain, node, depth[row], head[row]);
    });
    numbering.conduit.forEach((conduit, row) => {
      setDischarge(domain, conduit, numbering.direction[row] * discharge[row]);
    });
    setOutlets(domain);
    if (this.model.initial.isSteady) findSteadyFlow(this.parts);
    ledger.open();
    scheme.adopt(domain.storage.volume);
    boundaries.measureRates(0);
  }

  private output(name: OutputName): LocatedArray {
    const { store, storage, state } = this.domain;
    if (name === "reynolds" || name === "froude" || name === "pressurized")
      return { location: "conduit", values: this.regimes.measure(name) };
    const stored = store.arrays.get(name);
    if (stored) return stored;
    storage.measure(state.depth);
    return { location: "node", values: storage.volume };
  }
}
