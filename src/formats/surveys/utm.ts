const RADIANS = Math.PI / 180;
/** WGS 84: the equator's radius (m), and the flattening. */
const [EQUATOR, FLATTENING] = [6378137, 1 / 298.257223563];
const N = FLATTENING / (2 - FLATTENING);
/** The radius of the circle as long as a meridian, at the scale of UTM's central line, m. */
const RADIUS = ((0.9996 * EQUATOR) / (1 + N)) * (1 + N ** 2 / 4 + N ** 4 / 64);
/** Krüger's series, which to this order is right to a millimetre within a zone. */
const SERIES = [
  N / 2 - (2 * N ** 2) / 3 + (5 * N ** 3) / 16,
  (13 * N ** 2) / 48 - (3 * N ** 3) / 5,
  (61 * N ** 3) / 240,
];

/** The UTM zone around a place. Longitudes and latitudes are in degrees. */
export class UtmZone {
  private readonly number: number;
  private readonly isSouth: boolean;

  constructor(longitude: number, latitude: number) {
    this.number = (Math.floor((longitude + 180) / 6) % 60) + 1;
    this.isSouth = latitude < 0;
  }

  get note(): string {
    const code = (this.isSouth ? 32700 : 32600) + this.number;
    return `Longitude and latitude are projected to UTM zone ${this.number}${this.isSouth ? "S" : "N"} (EPSG:${code}).`;
  }

  /** Whether a place is near enough for lengths to be right to 0.5%. */
  covers(longitude: number, latitude: number): boolean {
    const turn = this.turn(longitude);
    return Math.cos(turn) > 0 && Math.abs(Math.sin(turn) * Math.cos(latitude * RADIANS)) < 0.1;
  }

  /** Easting and northing, m. */
  project(longitude: number, latitude: number): [x: number, y: number] {
    const eccentricity = (2 * Math.sqrt(N)) / (1 + N);
    const [sine, turn] = [Math.sin(latitude * RADIANS), this.turn(longitude)];
    const conformal = Math.sinh(Math.atanh(sine) - eccentricity * Math.atanh(eccentricity * sine));
    const along = Math.atan2(conformal, Math.cos(turn));
    const across = Math.atanh(Math.sin(turn) / Math.hypot(1, conformal));
    let [east, north] = [across, along];
    SERIES.forEach((factor, k) => {
      east += factor * Math.cos(2 * (k + 1) * along) * Math.sinh(2 * (k + 1) * across);
      north += factor * Math.sin(2 * (k + 1) * along) * Math.cosh(2 * (k + 1) * across);
    });
    return [500_000 + RADIUS * east, (this.isSouth ? 1e7 : 0) + RADIUS * north];
  }

  /** From the zone's central line, radians. */
  private turn(longitude: number): number {
    return (longitude - (6 * this.number - 183)) * RADIANS;
  }
}

export function isOnEarth(longitude: number, latitude: number): boolean {
  return Math.abs(longitude) <= 180 && Math.abs(latitude) < 90;
}
