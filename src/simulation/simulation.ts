import schema from "../../spec/model.schema.json";
import { EstavelleError } from "../base/errors.js";
import { createSolver } from "../flow/create-solver.js";
import type { Domain } from "../flow/domain.js";
import type { Effort } from "../flow/scheme.js";
import { eliminationOrder } from "../flow/sparse/ordering.js";
import type { Model } from "../model/model.js";
import { soluteBreakpoints } from "../model/solutes.js";
import { type OutputName, type Variable, variablesWith } from "../model/variables.js";
import { type Numbering, renumber } from "../network/renumber.js";
import type { Transport } from "../transport/transport.js";
import { Boundaries, type BoundaryFlow } from "./boundaries/boundaries.js";
import { renumberBoundary } from "./boundaries/drivers.js";
import { type BusyNode, BusyNodes } from "./busy-nodes.js";
import { type Diagnostics, USUAL_PERCENTILE } from "./diagnostics.js";
import { HighWater, type Overflow } from "./high-water.js";
import { Inputs } from "./inputs.js";
import { Ledger, type WaterBalance } from "./ledger.js";
import { Outputs } from "./outputs.js";
import { Schedule } from "./schedule.js";
import { setDischarge, setLevel, setOutlets } from "./set-flow.js";
import { addedBy, type Setting, setGivenDischarges, setGivenLevels } from "./set-given.js";
import { Snapshots } from "./snapshot.js";
import { createTransport } from "./solutes.js";
import { findSteadyFlow } from "./steady/steady.js";
import { type StepperParts, sliverAt, stepUntil } from "./stepper.js";

const LATEST_TIME = schema.properties.time.properties.end.anyOf[0].maximum as number;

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
  private readonly outputs: Outputs;
  private readonly highWater: HighWater;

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
      inputs,
      boundaries: new Boundaries(boundaries, { domain, inputs, numbering }),
      schedule: new Schedule(model.boundaries, soluteBreakpoints(model.solutes)),
      ledger: new Ledger(domain),
      effort,
      busyNodes: new BusyNodes(domain),
      clock: domain.store.record("clock", { time: 0, solved: 0 }),
      usualStep: model.time.step,
    };
    this.outputs = new Outputs(domain, scheme, numbering);
    this.highWater = new HighWater(model, domain, numbering);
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
        this.highWater.update(target);
      });
    } else if (target === 0) {
      this.domain.store.transactLazily(() => this.startUnderInputs());
    }
    clock.time = target;
  }

  read(name: OutputName, rows: Float64Array): Float64Array {
    return this.outputs.read(name, rows);
  }

  waterBalance(): WaterBalance {
    const { ledger, scheme } = this.parts;
    const unconverged_steps = scheme.unconvergedSteps;
    return unconverged_steps === undefined ? ledger.balance() : { ...ledger.balance(), unconverged_steps };
  }

  boundaryFlows(): BoundaryFlow[] {
    return this.parts.boundaries.flows();
  }

  /** Undefined unless water has stood far above the cave at the end of an update. */
  overflow(): Overflow | undefined {
    return this.highWater.overflow();
  }

  busiestNodes(): BusyNode[] {
    return this.parts.busyNodes.busiest();
  }

  diagnostics(percentile = USUAL_PERCENTILE): Diagnostics {
    return this.outputs.regimes.diagnose(percentile);
  }

  /** Replaces the flow by the steady one under the present inputs and boundaries. The water is booked. */
  solveSteadyState(): void {
    const { boundaries, clock } = this.parts;
    this.inputs.checkAsked();
    this.changeFlow(() => {
      this.applyInputs();
      boundaries.force(clock.solved, clock.solved);
      return addedBy(this.domain, () => findSteadyFlow(this.parts));
    });
  }

  /** Sets depths or heads. The water that this adds or removes is booked. */
  setLevels(name: "depth" | "head", rows: Float64Array): void {
    this.changeFlow(() => {
      const addedVolume = setGivenLevels(this.setting, name, rows);
      addedVolume?.forEach((volume, node) => {
        if (volume !== 0) this.highWater.allow(this.domain.state.head[node]);
      });
      return addedVolume;
    });
  }

  setDischarges(rows: Float64Array): void {
    this.changeFlow(() => setGivenDischarges(this.setting, rows));
  }

  private get setting(): Setting {
    return { domain: this.domain, numbering: this.numbering, given: this.model.network };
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
      this.highWater.update(clock.time);
    });
  }

  /** True if any changed that acts on the flow. */
  private applyInputs(): boolean {
    const changed = this.inputs.apply();
    for (const name of changed) this.parts.boundaries.openFor(name);
    return changed.length > 0;
  }

  /** Makes the rates at time 0 those under the caller's inputs, as a coupler's first results need. */
  private startUnderInputs(): void {
    if (!this.applyInputs()) return;
    const { boundaries, scheme } = this.parts;
    const { depth, head } = this.domain.state;
    scheme.restart();
    boundaries.force(0, 0);
    for (const node of this.domain.forcing.open.nodes) setLevel(this.domain, node, depth[node], head[node]);
    boundaries.measureRates(0);
  }

  /** Call after a saved state is loaded. */
  private resume(): void {
    this.parts.boundaries.resume();
    const addedVolume = this.parts.scheme.resume?.();
    if (addedVolume) {
      // Most of it only moves from one node's account to another's.
      this.parts.ledger.bookSetting(Float64Array.of(addedVolume.reduce((sum, volume) => sum + volume)));
      this.transport?.adopt(addedVolume);
    }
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
    this.highWater.update(0);
  }
}
