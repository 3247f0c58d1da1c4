import { balanceSpeed } from "../../hydraulics/friction.js";
import type { Domain } from "../domain.js";
import type { Levels } from "../state.js";
import type { MomentumTerms } from "./momentum-terms.js";

/** Churchill's factor replaces its rough limit over this top share of a conduit's height. */
const PRESSURE_BLEND = 0.1;
/** The last correction as a share of the flow. What error remains is about its square. */
const FLOW_TOLERANCE = 0.01;
/** Round-off in a head, as a share of it. */
const HEAD_NOISE = 1e-14;
/** m³/s */
const NEGLIGIBLE_FLOW = 1e-13;

/** Each conduit's flow as a function of the levels at its ends, in closed form and linearized. */
export class ConduitFlows {
  /** m³/s */
  readonly discharge: Float64Array;
  /** m/s, by the last linear solve. */
  readonly velocity: Float64Array;
  /** Flow area at the face, m². */
  readonly area: Float64Array;
  /** Derivative of the velocity by the driving head, 1/s. */
  readonly mobility: Float64Array;
  /** Rise of the discharge with the `from` level, and its fall with the `to` level, m²/s. */
  readonly byFrom: Float64Array;
  readonly byTo: Float64Array;

  private readonly domain: Domain;
  private readonly terms: MomentumTerms;
  /** L·n²/R^(4/3) of the full section, s²/m. */
  private readonly fullDrag: Float64Array;

  constructor(domain: Domain, terms: MomentumTerms) {
    const count = domain.network.from.length;
    this.domain = domain;
    this.terms = terms;
    this.fullDrag = domain.network.properties.length.map(
      (length, k) => (length * domain.friction.manning[k] ** 2) / domain.sections.fullRadius[k] ** (4 / 3),
    );
    this.discharge = new Float64Array(count);
    this.velocity = new Float64Array(count);
    this.area = new Float64Array(count);
    this.mobility = new Float64Array(count);
    this.byFrom = new Float64Array(count);
    this.byTo = new Float64Array(count);
  }

  /** Solves inertia·v + drag·v|v| = drive in every conduit. The storage must be measured at `levels`. */
  linearize({ depth, head }: Levels): void {
    const { network, sections, friction, storage, sill } = this.domain;
    const { from, to } = network;
    const { length, height } = network.properties;
    const { manning, followsChurchill } = friction;
    const { endArea, endWidth } = storage;
    const { carriedDrive, headPerArea } = this.terms;
    const { resolved, centring } = this.terms.resolution;
    const inertias = this.terms.inertia;
    const { discharge, velocity, mobility, byFrom, byTo } = this;
    const areas = this.area;
    const { fullArea } = sections;
    const { fullDrag } = this;

    for (let conduit = 0; conduit < from.length; conduit++) {
      const i = from[conduit];
      const j = to[conduit];
      const atFrom = 2 * conduit;
      const atTo = atFrom + 1;
      const isResolved = resolved[conduit] > 0;
      let carried = carriedDrive[conduit];
      if (isResolved) carried += headPerArea[atFrom] * endArea[atFrom] + headPerArea[atTo] * endArea[atTo];
      const drive = head[i] - head[j] + carried;
      const forward = drive > 0 || (drive === 0 && depth[i] - sill[atFrom] > 0);
      // Measured over the higher floor, so a dry node gives nothing and a fall ignores the pool below.
      const donorDepth = forward ? depth[i] - sill[atFrom] : depth[j] - sill[atTo];
      if (donorDepth <= 0 || i === j) {
        discharge[conduit] = velocity[conduit] = areas[conduit] = 0;
        mobility[conduit] = byFrom[conduit] = byTo[conduit] = 0;
        continue;
      }
      let area = fullArea[conduit];
      let drag = fullDrag[conduit];
      const isFull = donorDepth >= height[conduit] && !isResolved;
      if (!isFull) {
        const middleDepth = Math.min(0.5 * (depth[i] + depth[j]), 2 * donorDepth);
        sections.measure(conduit, donorDepth + centring[conduit] * (middleDepth - donorDepth));
        area = sections.area;
        const resistance = (manning[conduit] * area) / sections.conveyance;
        drag = length[conduit] * resistance * resistance;
      }

      const inertia = inertias[conduit];
      const push = Math.abs(drive);
      const lastSpeed = Math.abs(velocity[conduit]);
      let share = followsChurchill[conduit];
      const isDarcy = share > 0 && friction.isChurchillAtEveryDepth && !isFull;
      if (share > 0 && !isFull && !isDarcy)
        share = Math.min(1, (donorDepth / height[conduit] - 1) / PRESSURE_BLEND + 1);
      let speed: number;
      let lossSlope: number;
      if (share > 0) {
        friction.inertia = inertia;
        friction.drag = drag;
        friction.drive = push;
        friction.share = share;
        friction.speed = lastSpeed;
        friction.length = length[conduit];
        if (isDarcy) friction.solvePartFull(conduit);
        else friction.solveChurchill(conduit);
        speed = friction.speed;
        lossSlope = friction.lossSlope;
        // As a drag, the loss then falls with depth as it should: as R² when laminar, and R^(4/3) when rough.
        if (isDarcy)
          drag =
            speed > 1e-30
              ? Math.max(0, 2 * (push / speed - inertia) - 0.5 * (lossSlope - inertia)) / speed
              : 0;
      } else {
        speed = balanceSpeed(inertia, drag, push);
        lossSlope = inertia + 2 * drag * speed;
      }
      // The chord to the last linear solve's speed: the tangent overshoots near zero flow.
      const chord = lossSlope + (isDarcy ? 0 : drag) * (lastSpeed - speed);
      const give = 1 / Math.max(chord, 0.5 * lossSlope);
      velocity[conduit] = forward ? speed : -speed;
      discharge[conduit] = area * velocity[conduit];
      areas[conduit] = area;
      mobility[conduit] = give;
      if (isFull) {
        byFrom[conduit] = byTo[conduit] = area * give;
        continue;
      }

      // A deeper face has more area, and less drag.
      const { surfaceWidth, conveyance, conveyanceSlope } = sections;
      const relief = (area * conveyanceSlope) / conveyance - surfaceWidth;
      const byDepth = Math.max(0, speed * (surfaceWidth + (2 * drag * speed * relief) / lossSlope));
      const byReceiver = 0.5 * centring[conduit] * byDepth;
      const byDonor = byDepth - byReceiver;
      const pressureFrom = area * give * (1 + headPerArea[atFrom] * endWidth[atFrom]);
      const pressureTo = area * give * (1 - headPerArea[atTo] * endWidth[atTo]);
      byFrom[conduit] = Math.max(0, forward ? pressureFrom + byDonor : pressureFrom - byReceiver);
      byTo[conduit] = Math.max(0, forward ? pressureTo - byReceiver : pressureTo + byDonor);
    }
  }

  /** Moves the flows along their tangents, by a change of the levels. True if they barely moved. */
  correct({ head }: Levels, change: Float64Array): boolean {
    const { from, to, properties } = this.domain.network;
    const { length } = properties;
    const { discharge, velocity, mobility, area, byFrom, byTo } = this;
    const { headPerArea } = this.terms;
    const { endWidth } = this.domain.storage;
    const { resolved } = this.terms.resolution;
    let moved = 0;
    let allowed = 0;
    for (let conduit = 0; conduit < from.length; conduit++) {
      if (area[conduit] === 0) continue;
      const atFrom = change[from[conduit]];
      const atTo = change[to[conduit]];
      const correction = byFrom[conduit] * atFrom - byTo[conduit] * atTo;
      let driveChange = atFrom - atTo;
      if (resolved[conduit] > 0) {
        driveChange += headPerArea[2 * conduit] * endWidth[2 * conduit] * atFrom;
        driveChange += headPerArea[2 * conduit + 1] * endWidth[2 * conduit + 1] * atTo;
      }
      discharge[conduit] += correction;
      velocity[conduit] += mobility[conduit] * driveChange;
      moved += length[conduit] * Math.abs(correction);
      const noise =
        HEAD_NOISE * (1 + Math.abs(head[from[conduit]])) * area[conduit] * mobility[conduit] +
        NEGLIGIBLE_FLOW;
      allowed += length[conduit] * (FLOW_TOLERANCE * Math.abs(discharge[conduit]) + noise);
    }
    return moved <= allowed;
  }
}
