// Where the pupil looks from, and the fingers, mouse and keys that move that place.

import { clamp } from "./track.js";

const FOCAL = 1 / Math.tan(Math.PI / 12);
const [NEAR, FAR] = [0.1, 60];
const LEVEL_GAZE = 0.16; // radians above the floor
const RADIANS_A_PIXEL = 0.01;

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export class Camera {
  constructor() {
    this.isMirrored = false;
    this.lookFrom(0);
  }

  /** `bearing` is in radians round from the dancer's front. */
  lookFrom(bearing) {
    Object.assign(this, { bearing, elevation: LEVEL_GAZE, zoom: 1, lift: 0 });
  }

  orbit(sideways, upward) {
    this.bearing += this.isMirrored ? -sideways : sideways;
    this.elevation = clamp(this.elevation + upward, -0.05, 1.5);
  }

  magnify(factor, lift = 0) {
    this.zoom = clamp(this.zoom * factor, 0.4, 5);
    this.lift = clamp(this.lift + lift / this.zoom, -0.6, 0.6);
  }

  /** A view in which a ball of `radius` around `target` just fits. `rows` take the stage to clip space. */
  lens([x, y, z], heading, radius, aspect) {
    const [round, up] = [heading + this.bearing, this.elevation];
    const distance = (radius * FOCAL) / this.zoom / Math.min(aspect, 1);
    const back = [Math.cos(up) * Math.sin(round), Math.sin(up), Math.cos(up) * Math.cos(round)];
    const right = [Math.cos(round), 0, -Math.sin(round)];
    const above = [-Math.sin(up) * Math.sin(round), Math.cos(up), -Math.sin(up) * Math.cos(round)];
    const eye = [x, y + this.lift, z].map((value, axis) => value + distance * back[axis]);
    const row = (axis, scale, shift = 0) => [...axis.map((value) => scale * value), shift - scale * dot(axis, eye)];
    const rows = [
      row(right, (this.isMirrored ? -FOCAL : FOCAL) / aspect),
      row(above, FOCAL),
      row(back, (FAR + NEAR) / (NEAR - FAR), (2 * FAR * NEAR) / (NEAR - FAR)),
      row(back, -1),
    ];
    const light = eye.map((_, axis) => -0.44 * right[axis] + 0.635 * (above[axis] + back[axis]));
    return { rows, eye, back, light, focal: FOCAL, floorCentre: [x, z], floorRadius: 2.2 + 1.5 * radius };
  }
}

/** One finger turns the dancer. Two zoom, and slide the view up and down. */
export function steer(camera, surface, moved) {
  const touches = new Map();
  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    touches.set(event.pointerId, event);
  });
  surface.addEventListener("lostpointercapture", (event) => touches.delete(event.pointerId));
  surface.addEventListener("pointermove", (event) => {
    const before = touches.get(event.pointerId);
    if (!before) return;
    touches.set(event.pointerId, event);
    const other = [...touches.values()].find((touch) => touch !== event);
    const [across, down] = [event.clientX - before.clientX, event.clientY - before.clientY];
    const spread = (touch) => Math.hypot(touch.clientX - other.clientX, touch.clientY - other.clientY) || 1;
    if (other) camera.magnify(spread(event) / spread(before), (0.7 * down) / surface.clientHeight);
    else camera.orbit(-across * RADIANS_A_PIXEL, down * RADIANS_A_PIXEL);
    moved();
  });
  const roll = (event) => {
    event.preventDefault();
    camera.magnify(Math.exp(-event.deltaY / 800));
    moved();
  };
  surface.addEventListener("wheel", roll, { passive: false });
}
