// Drawing the stage: lit, by the studio's own shaders, or flat in a browser that has no WebGL 2.

import { dot } from "./camera.js";
import { SOLID } from "./dancer.js";

const FLOOR_LEVEL = -0.014; // the lowest joint is inside the foot
const TILE = 0.3;

export function artistFor(canvas, lesson) {
  const gl = canvas.getContext("webgl2", { alpha: false });
  return gl ? new LitArtist(gl, lesson) : new FlatArtist(canvas.getContext("2d"));
}

class LitArtist {
  constructor(gl, { shaders, figure }) {
    Object.assign(this, { gl, shaders, figure });
    // A phone takes the context away when the pupil switches to another app.
    gl.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    gl.canvas.addEventListener("webglcontextrestored", () => this.prepare());
    this.prepare();
  }

  prepare() {
    const { gl, figure } = this;
    this.solid = this.program("solid");
    this.floor = this.program("floor");
    this.capsule = gl.createVertexArray();
    gl.bindVertexArray(this.capsule);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(figure.capsule.corners), gl.STATIC_DRAW);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(figure.capsule.vertices), gl.STATIC_DRAW);
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer()); // the solids' buffer, which stays bound
    for (let attribute = 1; attribute <= SOLID / 4; attribute++) {
      gl.enableVertexAttribArray(attribute);
      gl.vertexAttribPointer(attribute, 4, gl.FLOAT, false, 4 * SOLID, 16 * (attribute - 1));
      gl.vertexAttribDivisor(attribute, 1);
    }
  }

  program(name) {
    const { gl } = this;
    const program = gl.createProgram();
    for (const [kind, suffix] of [[gl.VERTEX_SHADER, "vert"], [gl.FRAGMENT_SHADER, "frag"]]) {
      const shader = gl.createShader(kind);
      const source = this.shaders[`${name}.${suffix}`];
      gl.shaderSource(shader, source.replace(/^#version .*/, "#version 300 es\nprecision highp float;"));
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    return program;
  }

  use(program, lens, uniforms) {
    const { gl } = this;
    gl.useProgram(program);
    gl.uniformMatrix4fv(gl.getUniformLocation(program, "to_clip"), true, lens.rows.flat());
    for (const [name, value] of Object.entries(uniforms)) {
      const place = gl.getUniformLocation(program, name);
      if (Array.isArray(value)) gl.uniform3fv(place, value);
      else gl.uniform1f(place, value);
    }
  }

  draw(solids, lens, { sky, floor }) {
    const { gl, figure } = this;
    const capsules = (count) =>
      gl.drawElementsInstanced(gl.TRIANGLES, figure.capsule.corners.length, gl.UNSIGNED_SHORT, 0, count);
    if (gl.isContextLost()) return;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(...sky, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.disable(gl.DEPTH_TEST);
    const centre = [lens.floorCentre[0], FLOOR_LEVEL, lens.floorCentre[1]];
    this.use(this.floor, lens, { centre, radius: lens.floorRadius, colour: floor, sky });
    gl.bindVertexArray(null);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
    gl.bindVertexArray(this.capsule);
    gl.bufferData(gl.ARRAY_BUFFER, solids, gl.STREAM_DRAW);
    this.use(this.solid, lens, { is_shadow: 1, floor_level: FLOOR_LEVEL, shadow: floor.map((part) => 0.72 * part) });
    capsules(figure.pieces.length);
    gl.enable(gl.DEPTH_TEST);
    this.use(this.solid, lens, { is_shadow: 0, eye: lens.eye, light: lens.light });
    capsules(solids.length / SOLID);
  }
}

class FlatArtist {
  constructor(pen) {
    this.pen = pen;
  }

  draw(solids, lens, { sky, floor }) {
    const { pen } = this;
    const { width, height } = pen.canvas;
    const ink = (colour, light = 1) => `rgb(${colour.map((part) => Math.round(255 * light * part)).join()})`;
    const seen = (point) => {
      const [x, y, , depth] = lens.rows.map((row) => dot(row, point) + row[3]);
      return { x: ((1 + x / depth) * width) / 2, y: ((1 - y / depth) * height) / 2, depth };
    };
    const stroke = (start, end, girth, colour) => {
      if (Math.min(start.depth, end.depth) < 0.05) return;
      Object.assign(pen, { lineWidth: girth, strokeStyle: colour, lineCap: "round" });
      pen.beginPath();
      pen.moveTo(start.x, start.y);
      pen.lineTo(end.x + 0.01, end.y);
      pen.stroke();
    };
    pen.fillStyle = ink(sky);
    pen.fillRect(0, 0, width, height);
    const [x, z] = lens.floorCentre.map((place) => Math.round(place / TILE));
    const corner = (across, along) => seen([(x + across) * TILE, FLOOR_LEVEL, (z + along) * TILE]);
    for (let line = -4; line <= 4; line++) {
      stroke(corner(line, -4), corner(line, 4), height / 300, ink(floor));
      stroke(corner(-4, line), corner(4, line), height / 300, ink(floor));
    }
    const strokes = Array.from({ length: solids.length / SOLID }, (_, number) => {
      const solid = [...solids.subarray(number * SOLID, (number + 1) * SOLID)];
      const [start, end, across] = [seen(solid), seen(solid.slice(4)), solid.slice(8, 11)];
      const facing = 1 - Math.abs(dot(across, lens.back)) / (Math.hypot(...across) || 1);
      const depth = (start.depth + end.depth) / 2;
      const girth = ((solid[3] + solid[7]) * (1 + (solid[11] - 1) * facing) * lens.focal * height) / 2 / depth;
      return { start, end, depth, girth, colour: solid.slice(12, 15) };
    });
    for (const { start, end, girth, colour } of strokes.sort((a, b) => b.depth - a.depth)) {
      stroke(start, end, girth, ink(colour, 0.8));
      stroke(start, end, 0.7 * girth, ink(colour));
    }
  }
}
