import { Box3, Matrix4, MOUSE, OrthographicCamera, TOUCH, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { View } from "../state.js";
import type { Geometry } from "./geometry.js";

/** Of the eye above the horizon, in radians. Straight down would leave north undefined. */
const ELEVATIONS: Record<View, number> = { "3D": 0.36, Plan: Math.PI / 2 - 1e-5, Side: 0 };
/** Kept free around a fitted cave, for its labels, px. */
const PADDING: Record<View, number> = { "3D": 14, Plan: 36, Side: 36 };

/** The camera. It has no perspective, so that one scale bar holds for the whole picture. */
export class Viewpoint {
  /** Its frustum is in pixels, so its zoom is in pixels per metre. */
  readonly camera = new OrthographicCamera();
  /** From `Geometry.points` to pixels right, down and away from the eye. */
  readonly toScreen = new Matrix4();
  /** Each node, as `toScreen` places it. */
  readonly screen: Float32Array;
  view: View = "3D";
  exaggeration = 1;
  width = 1;
  height = 1;
  private readonly geometry: Geometry;
  private readonly controls: OrbitControls;
  private isFitted = true;

  constructor(geometry: Geometry, surface: HTMLElement, onChange: () => void) {
    this.geometry = geometry;
    this.screen = new Float32Array(geometry.points.length);
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, surface);
    Object.assign(this.controls, {
      zoomToCursor: true,
      zoomSpeed: 2,
      minZoom: 20 / geometry.span,
      maxZoom: 1e4,
    });
    this.controls.listenToKeyEvents(surface);
    this.controls.addEventListener("change", onChange);
    this.controls.addEventListener("start", () => {
      this.isFitted = false;
      this.pivotOnCave();
    });
  }

  setView(view: View): void {
    const { controls } = this;
    const { size, span } = this.geometry;
    const polar = Math.PI / 2 - ELEVATIONS[view];
    const is3D = view === "3D";
    this.view = view;
    [controls.minPolarAngle, controls.maxPolarAngle] = is3D ? [0, Math.PI] : [polar, polar];
    controls.enableRotate = view !== "Plan";
    controls.mouseButtons.LEFT = is3D ? MOUSE.ROTATE : MOUSE.PAN;
    controls.mouseButtons.RIGHT = view === "Side" ? MOUSE.ROTATE : MOUSE.PAN;
    controls.touches.ONE = is3D ? TOUCH.ROTATE : TOUCH.PAN;
    // The eye stands south of the cave, or east where that shows its longer side.
    const bearing = (view !== "Plan" && size.y > size.x ? Math.PI / 2 : 0) - (is3D ? 0.35 : 0);
    const toEye = new Vector3(Math.sin(bearing), -Math.cos(bearing), Math.tan(ELEVATIONS[view]));
    this.camera.position.copy(controls.target).add(toEye.setLength(span));
    controls.update();
    this.fit();
  }

  setExaggeration(exaggeration: number): void {
    const rise = this.controls.target.z * (exaggeration / this.exaggeration - 1);
    this.exaggeration = exaggeration;
    this.move(new Vector3(0, 0, rise));
    if (this.isFitted) this.fit();
  }

  resize(width: number, height: number): void {
    Object.assign(this, { width, height });
    Object.assign(this.camera, { left: -width / 2, right: width / 2, top: height / 2, bottom: -height / 2 });
    if (this.isFitted) this.fit();
  }

  /** Brings the whole cave into view, and in 3D the box around it. */
  fit(): void {
    this.project();
    const seen = new Box3().setFromArray(this.screen);
    if (this.view === "3D") {
      const around = new Box3().setFromCenterAndSize(new Vector3(), this.geometry.size);
      seen.union(around.applyMatrix4(this.toScreen));
    }
    const size = seen.getSize(new Vector3());
    const room = (side: number): number => Math.max(side - 2 * PADDING[this.view], side / 2);
    const growth = Math.min(room(this.width) / size.x, room(this.height) / size.y);
    this.lookAt(seen.getCenter(new Vector3()).applyMatrix4(this.toScreen.clone().invert()));
    this.camera.zoom = Math.min(this.camera.zoom * growth, 200);
    this.isFitted = true;
  }

  /** Centres a node, near enough to tell it from the next ones. */
  visit(node: number): void {
    const { points, usualLength } = this.geometry;
    this.lookAt(new Vector3().fromArray(points, 3 * node));
    this.camera.zoom = Math.max(this.camera.zoom, 30 / usualLength);
    this.isFitted = false;
  }

  /** Brings `toScreen` and `screen` up to date. */
  project(): void {
    const { camera, screen } = this;
    const { points } = this.geometry;
    const { zoom } = camera;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    const { x, y, z } = this.controls.target;
    const m = this.toScreen
      .makeScale(zoom, -zoom, -zoom)
      .setPosition(this.width / 2, this.height / 2, 0)
      .multiply(new Matrix4().extractRotation(camera.matrixWorldInverse))
      .multiply(new Matrix4().makeScale(1, 1, this.exaggeration).setPosition(-x, -y, -z)).elements;
    for (let at = 0; at < points.length; at += 3) {
      for (let k = 0; k < 3; k++) {
        screen[at + k] =
          m[k] * points[at] + m[4 + k] * points[at + 1] + m[8 + k] * points[at + 2] + m[12 + k];
      }
    }
  }

  /** Where a point, in metres from the cave's middle, falls in the picture. */
  place(x: number, y: number, z: number): Vector3 {
    return new Vector3(x, y, z).applyMatrix4(this.toScreen);
  }

  isInView(node: number): boolean {
    const x = this.screen[3 * node];
    const y = this.screen[3 * node + 1];
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  private lookAt(point: Vector3): void {
    this.move(point.setZ(point.z * this.exaggeration).sub(this.controls.target));
  }

  private move(shift: Vector3): void {
    this.controls.target.add(shift);
    this.camera.position.add(shift);
  }

  /** Slides the pivot along the line of sight to the nodes in view, so that they stay in it while turning. */
  private pivotOnCave(): void {
    let [sum, count] = [0, 0];
    this.project();
    for (let node = 0; 3 * node < this.screen.length; node++) {
      if (!this.isInView(node)) continue;
      sum += this.screen[3 * node + 2];
      count++;
    }
    if (count === 0) return;
    this.move(this.camera.getWorldDirection(new Vector3()).multiplyScalar(sum / count / this.camera.zoom));
  }
}
