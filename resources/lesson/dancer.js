// The figure in any frame. Lengths are in body heights, and Y is up.

import { Track, lerp } from "./track.js";

/** A solid is: start, radius; end, radius; across, breadth; red, green, blue, and 1 if it is lit. */
export const SOLID = 16;
const TRAIL = { seconds: 0.7, steps: 14, radius: 0.005 };

export class Dancer {
  constructor({ figure, movements, fps }) {
    this.figure = figure;
    this.fps = fps;
    this.tracks = movements.map((movement) => new Track(movement, figure.parents, fps));
    this.ratio = 0; // from the take's own dancer to the blend's other one
  }

  /** The numbers that `read` takes from a track, at the slider's place among the tracks. */
  mixed(frame, read) {
    const place = this.ratio * (this.tracks.length - 1);
    const [before, after] = [this.tracks[Math.floor(place)], this.tracks[Math.ceil(place)]];
    if (!place || !after.covers(frame)) return read(this.tracks[0]);
    const others = read(after);
    return read(before).map((value, index) => lerp(value, others[index], place % 1));
  }

  pointsAt(frame) {
    return this.mixed(frame, (track) => track.pointsAt(frame));
  }

  cameraAt(frame) {
    return this.mixed(frame, (track) => track.cameraAt(frame));
  }

  paceAt(frame) {
    return this.mixed(frame, (track) => [track.paceAt(frame)])[0];
  }

  /** The body, then the trails of the hands, which reach back no further than `earliest`. */
  solidsAt(frame, earliest) {
    const points = this.pointsAt(frame);
    const sum = (terms) =>
      [0, 1, 2].map((axis) => terms.reduce((total, [point, weight]) => total + weight * points[3 * point + axis], 0));
    const solids = [];
    for (const { places, sizes, colour } of this.figure.pieces) {
      places.forEach((terms, index) => solids.push(...sum(terms), sizes[index]));
      solids.push(...colour, 1);
    }
    const since = Math.min(Math.max(frame - TRAIL.seconds * this.fps, earliest), frame);
    const { steps, radius } = TRAIL;
    const past = Array.from({ length: steps + 1 }, (_, step) => this.pointsAt(lerp(since, frame, step / steps)));
    for (const { point, colour } of this.figure.trails) {
      const end = (step) => [...past[step].subarray(3 * point, 3 * point + 3), (radius * (step + 1)) / steps];
      for (let step = 0; step < steps; step++) solids.push(...end(step), ...end(step + 1), 0, 0, 0, 1, ...colour, 0);
    }
    return new Float32Array(solids);
  }
}
