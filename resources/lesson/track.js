// One movement of the figure's points, as drawing/lesson/packing.py packed it.

export const lerp = (a, b, share) => a + (b - a) * share;
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
export const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

/** A function that gives the next of the Exp-Golomb numbers in `bytes`. */
function numbersIn(bytes) {
  let place = 0;
  const bit = () => (bytes[place >> 3] >> (7 - (place++ & 7))) & 1;
  return (order = 0) => {
    let digits = order;
    let number = 1;
    while (place < 8 * bytes.length && !bit()) digits++;
    while (digits--) number = 2 * number + bit();
    number -= 2 ** order;
    return number % 2 ? (number + 1) / 2 : -number / 2;
  };
}

export class Track {
  constructor(movement, parents, fps) {
    Object.assign(this, { movement, parents, fps, width: 3 * parents.length });
    const next = numbersIn(bytesOf(movement.packed));
    const keys = (this.keys = new Int32Array(movement.keyCount));
    for (let key = 0, gap = 0, frame = 0; key < keys.length; key++) keys[key] = frame += gap += next();

    const orders = Array.from({ length: this.width }, () => next());
    const offsets = (this.offsets = new Int32Array(keys.length * this.width));
    const moves = new Int32Array(this.width);
    for (let key = 0; key < keys.length; key++) {
      const [gap, gapBefore] = key < 2 ? [0, 1] : [keys[key] - keys[key - 1], keys[key - 1] - keys[key - 2]];
      for (let column = 0, cell = key * this.width; column < this.width; column++, cell++) {
        moves[column] = next(orders[column]) + Math.floor((moves[column] * gap) / gapBefore);
        offsets[cell] = moves[column] + (key ? offsets[cell - this.width] : 0);
      }
    }
  }

  covers(frame) {
    return this.keys[0] <= frame && frame < this.keys[this.keys.length - 1] + 1;
  }

  /** x, y and z of every point, at a frame that may be fractional. */
  pointsAt(frame) {
    const { keys, offsets, width, parents } = this;
    let [before, after] = [0, keys.length - 1];
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if (keys[middle] <= frame) before = middle;
      else after = middle;
    }
    const share = clamp((frame - keys[before]) / (keys[after] - keys[before] || 1), 0, 1);
    const points = new Float32Array(width);
    for (let column = 0; column < width; column++) {
      const parent = parents[Math.floor(column / 3)];
      const offset = lerp(offsets[before * width + column], offsets[after * width + column], share);
      points[column] = offset * this.movement.step + (parent < 0 ? 0 : points[3 * parent + (column % 3)]);
    }
    return points;
  }

  /** x, y and z of the dancer's middle, and their heading. */
  cameraAt(frame) {
    const { camera } = this.movement;
    const place = this.sampleAt(frame, camera);
    const [before, after] = [camera[Math.floor(place)], camera[Math.ceil(place)]];
    return before.map((value, axis) => lerp(value, after[axis], place % 1));
  }

  paceAt(frame) {
    const { pace = [1] } = this.movement;
    return pace[Math.floor(this.sampleAt(frame, pace))];
  }

  sampleAt(frame, samples) {
    return clamp(((frame - this.keys[0]) / this.fps) * this.movement.cameraRate, 0, samples.length - 1);
  }
}
