import * as three from "three";
import type { Colouring } from "../colour/colouring.js";
import { REGIME_COLOURS, rampImage } from "../colour/ramps.js";
import type { Geometry } from "./geometry.js";
import { BATCH, FRAGMENT_SHADER, VERTEX_SHADER } from "./tube-shaders.js";
import type { Viewpoint } from "./viewpoint.js";

/** Draws all conduits in one call, as instances of a batch. A new frame only replaces a texture. */
export class Tubes {
  private readonly renderer = new three.WebGLRenderer({ alpha: true });
  private readonly mesh: three.Mesh<three.InstancedBufferGeometry>;
  private readonly uniforms;
  private readonly geometry: Geometry;
  /** Of a conduit too thin to see at its true width, px. */
  private readonly radius: number;

  constructor(geometry: Geometry) {
    const { from, to, width } = geometry.cave;
    const batches = Math.max(1, Math.ceil(from.length / BATCH));
    const ends = new Float32Array(8 * BATCH * batches);
    for (let end = 0; end < 2 * from.length; end++) {
      const node = (end % 2 ? to : from)[end >> 1];
      ends.set(geometry.points.subarray(3 * node, 3 * node + 3), 4 * end);
      ends[4 * end + 3] = width[end >> 1];
    }
    const colours = new Float32Array(2 * BATCH * batches);
    this.geometry = geometry;
    this.radius = three.MathUtils.clamp(5.2 - 0.9 * Math.log10(from.length), 1.1, 3.2);
    this.uniforms = {
      ends: { value: new three.DataTexture(ends, 2 * BATCH, batches, three.RGBAFormat, three.FloatType) },
      colours: { value: new three.DataTexture(colours, BATCH, batches, three.RGFormat, three.FloatType) },
      ramp: { value: new three.CanvasTexture(rampImage("water")) },
      dryColour: { value: new three.Color().setStyle(REGIME_COLOURS[0], three.LinearSRGBColorSpace) },
      toScreen: { value: new three.Matrix4() },
      viewport: { value: new three.Vector2() },
      leastRadius: { value: new three.Vector2() },
      depthRange: { value: new three.Vector2() },
      pixelsPerMetre: { value: 1 },
      floorLevel: { value: -geometry.size.z / 2 },
      conduitCount: { value: from.length },
    };
    this.uniforms.ends.value.needsUpdate = true;
    const material = new three.ShaderMaterial({
      uniforms: this.uniforms,
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      side: three.DoubleSide,
    });
    this.mesh = new three.Mesh(batchOfRectangles(), material);
    this.mesh.frustumCulled = false;
  }

  setColouring({ shares, ramp, field }: Colouring): void {
    const { colours, ramp: texture, leastRadius } = this.uniforms;
    (colours.value.image.data as Float32Array).set(shares);
    colours.value.needsUpdate = true;
    if (texture.value.image !== rampImage(ramp)) {
      texture.value.image = rampImage(ramp);
      texture.value.needsUpdate = true;
    }
    // As on a map of rivers, the main streams are the widest.
    const [thinnest, widest] = field.name === "discharge" ? [0.65, 1.45] : [1, 1];
    leastRadius.value.set(thinnest, widest).multiplyScalar(this.radius);
  }

  /** The picture is good until the browser next paints. */
  render(viewpoint: Viewpoint, density: number, hasShadow: boolean): HTMLCanvasElement {
    const { renderer, uniforms } = this;
    const { width, height, toScreen, camera } = viewpoint;
    const wanted = new three.Vector2(width, height).multiplyScalar(density).round();
    if (!renderer.getSize(new three.Vector2()).equals(wanted)) renderer.setSize(wanted.x, wanted.y, false);
    const seen = new three.Box3().setFromCenterAndSize(new three.Vector3(), this.geometry.size);
    seen.applyMatrix4(toScreen).expandByScalar(4 * Math.max(width, height));
    uniforms.depthRange.value.set(seen.min.z, seen.max.z);
    uniforms.toScreen.value = toScreen;
    uniforms.viewport.value.set(width, height);
    uniforms.pixelsPerMetre.value = camera.zoom;
    // The cave's plan on the floor of the box tells the eye where each passage lies.
    this.mesh.geometry.instanceCount = uniforms.ends.value.image.height * (hasShadow ? 2 : 1);
    renderer.render(this.mesh, camera);
    return renderer.domElement;
  }
}

function batchOfRectangles(): three.InstancedBufferGeometry {
  const columns = Array.from({ length: BATCH }, (_, column) => column);
  const corners = columns.flatMap((k) => [0, -1, k, 1, -1, k, 0, 1, k, 1, 1, k]);
  const batch = new three.InstancedBufferGeometry();
  batch.setAttribute("position", new three.Float32BufferAttribute(corners, 3));
  batch.setIndex(columns.flatMap((k) => [0, 1, 2, 2, 1, 3].map((corner) => 4 * k + corner)));
  return batch;
}
